"""What k-means is for: a photo's palette, a signal's quantiser, and a classifier's features."""
