"""The event store, on SQLite or PostgreSQL. Nothing outside this package imports eventsourcing."""
