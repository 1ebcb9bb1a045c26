"""The users, and the sessions that they have open."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def upgrade() -> None:
    op.create_table(
        "people_users",
        sa.Column("name", sa.String, primary_key=True),
        sa.Column("role", sa.String, nullable=False),
        sa.Column("password_hash", sa.String, nullable=False),
    )
    op.create_table(
        "people_sessions",
        sa.Column("digest", sa.String, primary_key=True),
        sa.Column("name", sa.String, sa.ForeignKey("people_users.name", ondelete="CASCADE"), nullable=False),
        sa.Column("desk", sa.String, nullable=False),
        sa.Column("address", sa.String, nullable=False),
        sa.Column("began_s", sa.BigInteger, nullable=False),
        sa.Column("expires_s", sa.BigInteger, nullable=False),
    )
