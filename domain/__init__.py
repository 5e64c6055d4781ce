"""Products, lines, events and balancing. Pure: attrs and the standard library."""
