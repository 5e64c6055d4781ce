"""From a command's decision to a proposed change, with the repair that it takes."""
