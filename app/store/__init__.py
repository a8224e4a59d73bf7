"""The database: its tables, its connection, and rows in and out. It holds no session logic."""
