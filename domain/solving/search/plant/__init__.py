"""What the searches need on a line with models, parallel positions or equipment rules."""
