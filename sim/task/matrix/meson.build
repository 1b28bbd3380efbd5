matrix = isa  # headers only
