"""The database's tables. docs/storage.md describes the format and how to change it."""

import sqlalchemy as sa

FORMAT_VERSION = 1

metadata = sa.MetaData()


def _owned_by(parent: str) -> sa.ForeignKey:
    return sa.ForeignKey(parent, ondelete="CASCADE")


about = sa.Table(
    "lloydlab",
    metadata,
    sa.Column("format_version", sa.Integer, nullable=False),
)

blobs = sa.Table(
    "blobs",
    metadata,
    sa.Column("id", sa.Text, primary_key=True),
    # "sample" is kept for good, "upload" until it expires, "own" while a session uses it.
    sa.Column("kind", sa.Text, nullable=False),
    sa.Column("size", sa.BigInteger, nullable=False),
    sa.Column("created", sa.Double, nullable=False),
)

blob_parts = sa.Table(
    "blob_parts",
    metadata,
    sa.Column("blob_id", sa.Text, _owned_by("blobs.id"), primary_key=True),
    sa.Column("part", sa.Integer, primary_key=True),
    sa.Column("content", sa.LargeBinary, nullable=False),
)

sessions = sa.Table(
    "sessions",
    metadata,
    sa.Column("id", sa.Text, primary_key=True),
    sa.Column("key_hash", sa.Text, nullable=False),
    sa.Column("owner_hash", sa.Text, index=True),
    sa.Column("revision", sa.Integer, nullable=False),
    sa.Column("shown", sa.Integer, nullable=False),
    sa.Column("versions", sa.Integer, nullable=False),
    sa.Column("title", sa.Text),
    sa.Column("captions", sa.LargeBinary, nullable=False),
    sa.Column("updated", sa.Double, nullable=False),
)

versions = sa.Table(
    "versions",
    metadata,
    sa.Column("session_id", sa.Text, _owned_by("sessions.id"), primary_key=True),
    sa.Column("number", sa.Integer, primary_key=True),
    sa.Column("run", sa.Text, nullable=False),
    sa.Column("table_id", sa.Text, sa.ForeignKey("blobs.id"), nullable=False, index=True),
    sa.Column("frame", sa.Integer, nullable=False),
    sa.Column("frames", sa.Integer, nullable=False),
    sa.Column("content", sa.LargeBinary, nullable=False),
    sa.Column("edit", sa.LargeBinary),
)

frames = sa.Table(
    "frames",
    metadata,
    sa.Column("session_id", sa.Text, _owned_by("sessions.id"), primary_key=True),
    sa.Column("run", sa.Text, primary_key=True),
    sa.Column("number", sa.Integer, primary_key=True),
    sa.Column("content", sa.LargeBinary, nullable=False),
)

receipts = sa.Table(
    "receipts",
    metadata,
    sa.Column("session_id", sa.Text, _owned_by("sessions.id"), primary_key=True),
    sa.Column("key_hash", sa.Text, primary_key=True),
    sa.Column("call_hash", sa.Text, nullable=False),
    sa.Column("created", sa.Double, nullable=False),
)
