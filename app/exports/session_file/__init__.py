"""The session file. It holds what the user chose, and every frame is computed again on opening."""
