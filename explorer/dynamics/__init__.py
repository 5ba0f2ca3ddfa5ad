"""What a network can do: its net pathways, its autocatalytic cores, and how those bear on each other."""
