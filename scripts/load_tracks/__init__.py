"""The parts of scripts/load-tracks."""
