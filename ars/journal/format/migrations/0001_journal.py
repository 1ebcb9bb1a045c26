"""Recordings, their pages, and the epoch of the one centre that may write."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def upgrade() -> None:
    leader = op.create_table("journal_leader", sa.Column("epoch", sa.BigInteger, nullable=False))
    op.bulk_insert(leader, [{"epoch": 0}])
    op.create_table(
        "journal_recordings",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("name", sa.String, nullable=False, unique=True),
        sa.Column("version", sa.Integer, nullable=False),
        sa.Column("fingerprint", sa.String, nullable=False),
        sa.Column("header", sa.LargeBinary, nullable=False),
    )
    op.create_table(
        "journal_pages",
        sa.Column("recording", sa.Integer, sa.ForeignKey("journal_recordings.id"), primary_key=True),
        sa.Column("number", sa.BigInteger, primary_key=True),
        sa.Column("stream", sa.String, nullable=False),
        sa.Column("first_s", sa.Double, nullable=False),
        sa.Column("last_s", sa.Double, nullable=False),
        sa.Column("data", sa.LargeBinary, nullable=False),
    )
    op.create_index("journal_pages_by_stream", "journal_pages", ["recording", "stream", "number"])
