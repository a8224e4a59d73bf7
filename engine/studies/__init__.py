"""Questions that take many runs to answer: restarts, Improve and the choice of K."""
