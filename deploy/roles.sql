-- A reader and a writer for the ledger. Run it as the ledger's owner, once exdate has made its tables:
--
--   psql --set ON_ERROR_STOP=1 --file deploy/roles.sql "$DATABASE_URL"
--
-- It is one statement, so it is done whole or not at all. It is safe to run again.
DO $$
DECLARE
    ledger pg_class;
BEGIN
    SELECT * INTO ledger FROM pg_class WHERE oid = to_regclass('events');
    IF NOT FOUND THEN
        RAISE 'there is no ledger on the search_path'
            USING HINT = 'Run `exdate status` as the owner first, or put the ledger''s schema on the search_path.';
    END IF;
    IF NOT pg_has_role(ledger.relowner, 'USAGE') THEN
        RAISE 'only the ledger''s owner can grant its tables'
            USING HINT = format('Connect as %s.', ledger.relowner::regrole);
    END IF;

    BEGIN
        IF to_regrole('exdate_reader') IS NULL THEN
            CREATE ROLE exdate_reader LOGIN;
        END IF;
        IF to_regrole('exdate_writer') IS NULL THEN
            CREATE ROLE exdate_writer LOGIN IN ROLE exdate_reader;
        END IF;
    EXCEPTION WHEN insufficient_privilege THEN
        RAISE 'making the roles needs CREATEROLE, which % lacks', current_user
            USING HINT = 'Have an administrator run this, and then run the script again: '
                'CREATE ROLE exdate_reader LOGIN; CREATE ROLE exdate_writer LOGIN IN ROLE exdate_reader;';
    END;

    EXECUTE format($grants$
        REVOKE CREATE ON SCHEMA %1$s FROM PUBLIC;

        GRANT USAGE ON SCHEMA %1$s TO exdate_reader, exdate_writer;
        GRANT SELECT ON ALL TABLES IN SCHEMA %1$s TO exdate_reader, exdate_writer;
        ALTER DEFAULT PRIVILEGES FOR ROLE %2$s IN SCHEMA %1$s GRANT SELECT ON TABLES TO exdate_reader, exdate_writer;

        GRANT INSERT, UPDATE, DELETE ON ALL TABLES IN SCHEMA %1$s TO exdate_writer;
        ALTER DEFAULT PRIVILEGES FOR ROLE %2$s IN SCHEMA %1$s GRANT INSERT, UPDATE, DELETE ON TABLES TO exdate_writer;
        REVOKE UPDATE, DELETE ON events FROM exdate_writer;
        REVOKE INSERT, UPDATE, DELETE ON refinery_schema_history FROM exdate_writer;
    $grants$, ledger.relnamespace::regnamespace, ledger.relowner::regrole);

    -- Before PostgreSQL 15, an administrator owns the schema public, and anyone else's REVOKE only draws a warning.
    IF has_schema_privilege('public', ledger.relnamespace, 'CREATE') THEN
        RAISE 'every role can create objects in the schema %, and % cannot revoke that', ledger.relnamespace::regnamespace, current_user
            USING HINT = format('Have an administrator run this, and then run the script again: ALTER SCHEMA %s OWNER TO %s;',
                ledger.relnamespace::regnamespace, ledger.relowner::regrole);
    END IF;
END
$$;
