"""Tables: the samples, the generated shapes, and those read from files."""
