"""The doors between the kernel's terms and those of sympy and z3. None of this is trusted."""
