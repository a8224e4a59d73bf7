"""The live class: following a session as it changes, joining by code, and the three activities."""
