"""Which carbon: numbering, maps and labelling."""
