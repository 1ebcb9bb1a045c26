"""A timing record for each day, and the supervisors' notes on its incidents."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def upgrade() -> None:
    op.create_table(
        "timing_records",
        sa.Column("day", sa.String, primary_key=True),
        sa.Column("date", sa.String, nullable=False),
        sa.Column("record", sa.LargeBinary, nullable=False),
    )
    op.create_table(
        "delay_notes",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("day", sa.String, nullable=False, index=True),
        *(sa.Column(name, sa.Text, nullable=False) for name in ("incident", "code", "text", "author", "written")),
    )
