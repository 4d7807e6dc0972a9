"""An analysis as JSON, CSV, an explanation or a page; and the one safe file writer."""
