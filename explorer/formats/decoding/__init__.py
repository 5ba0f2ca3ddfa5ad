"""From bytes to text, JSON, YAML, XML, MAT values and rows."""
