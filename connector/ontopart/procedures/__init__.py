"""What the engine does for each of the plugin's procedures."""
