"""What k-means is used for: quantising a signal, and making features for a classifier."""
