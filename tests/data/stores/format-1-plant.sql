-- The tables of a format 1 store on PostgreSQL. Its rows are the same as those of format-1-plant.db.
CREATE TYPE stored_event_text AS (
    originator_id text, originator_version bigint, topic text, state bytea
);
CREATE TABLE linewright_format AS SELECT 1 AS format;
CREATE TABLE linewright_changes (
    originator_id text NOT NULL, originator_version bigint NOT NULL, topic text, state bytea,
    PRIMARY KEY (originator_id, originator_version)
);
CREATE TABLE linewright_snapshots (LIKE linewright_changes INCLUDING ALL);
CREATE INDEX linewright_changes_by_kind
    ON linewright_changes (originator_id, topic, originator_version);
CREATE FUNCTION linewright_refuse() RETURNS trigger LANGUAGE plpgsql
    AS $$ BEGIN RAISE EXCEPTION 'Linewright history is append-only'; END $$;
CREATE TRIGGER linewright_changes_append_only
    BEFORE UPDATE OR DELETE OR TRUNCATE ON linewright_changes
    FOR EACH STATEMENT EXECUTE FUNCTION linewright_refuse();
CREATE TABLE linewright_accounts (LIKE linewright_changes INCLUDING ALL);
CREATE TRIGGER linewright_accounts_append_only
    BEFORE UPDATE OR DELETE OR TRUNCATE ON linewright_accounts
    FOR EACH STATEMENT EXECUTE FUNCTION linewright_refuse();
CREATE TABLE linewright_secrets (name text PRIMARY KEY, secret text NOT NULL);
