"""What the TID console has entered, and the log of faults."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def upgrade() -> None:
    for table in ("terminal_notices", "terminal_faults"):
        op.create_table(
            table,
            sa.Column("number", sa.Integer, primary_key=True),
            sa.Column("identity", sa.String, nullable=False, unique=True),
            sa.Column("body", sa.LargeBinary, nullable=False),
            sqlite_autoincrement=True,
        )
