"""A session as files to take away: spreadsheets, scripts, a replay and the session file."""
