-- When each checkpoint was signed, for monitoring. It is neither log nor projection, and proves nothing.
CREATE TABLE checkpoints (
    head      bigint      NOT NULL,
    signed_at timestamptz NOT NULL
);
