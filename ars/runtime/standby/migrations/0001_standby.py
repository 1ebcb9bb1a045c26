"""The leader's lease, and the list of servers."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def upgrade() -> None:
    lease = op.create_table(
        "standby_lease",
        sa.Column("beat", sa.BigInteger, nullable=False),
        sa.Column("lease_s", sa.Double, nullable=False),
        sa.Column("session", sa.String, nullable=False),
        sa.Column("work", sa.String, nullable=False),
        sa.Column("recording", sa.Integer),
    )
    op.bulk_insert(lease, [{"beat": 0, "lease_s": 0, "session": "", "work": ""}])
    op.create_table(
        "standby_servers",
        sa.Column("machine", sa.String, primary_key=True),
        sa.Column("url", sa.String, primary_key=True),
        sa.Column("version", sa.String, nullable=False),
        sa.Column("standing", sa.String, nullable=False),
        sa.Column("time_s", sa.Double),
        sa.Column("heard", sa.DateTime(timezone=True), nullable=False),
    )
