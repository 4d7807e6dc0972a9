"""Computer algebra on terms. It is untrusted: it proposes forms, and the kernel checks them."""
