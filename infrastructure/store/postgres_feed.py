"""The SQL that gives PostgreSQL's changes their notification ids, in the order of their commits.

The library keeps the id in a column, and has each writer take a lock. Here the ids have a table
and triggers take the lock. So the migration rewrites no change and holds up no reader, and release
1 goes on writing: a new column would break its prepared statements, and it takes no lock.
"""

from .database import EVENTS, LINEAGE, RECEIPTS

FEED = "linewright_feed"

_TIME = """
    encode(substring(state FROM position('","time":"' IN state) + 10 FOR 32), 'hex') COLLATE "C"
"""
# Each product's times run forwards, but not even a damaged one may put a revision out of turn.
_NUMBER_THE_PAST = f"""
    INSERT INTO {FEED} (originator_id, originator_version)
    SELECT originator_id, originator_version FROM {EVENTS}
    ORDER BY max({_TIME}) OVER (PARTITION BY originator_id ORDER BY originator_version)
    NULLS FIRST, 1, 2"""

# The lock lasts until the commit is visible, so no reader sees an id while a lower one is to come.
# It is taken before the insert, or two writers of one revision could each wait for the other.
# The function has its owner's rights, so whoever could write before needs no new ones.
_NUMBERING = f"""
    CREATE FUNCTION linewright_number() RETURNS trigger LANGUAGE plpgsql
    SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
    BEGIN
        IF TG_WHEN = 'BEFORE' THEN
            PERFORM pg_advisory_xact_lock(hashtext('{FEED}'), hashtext(TG_TABLE_SCHEMA));
        ELSE
            EXECUTE format(
                'INSERT INTO %I.{FEED} (originator_id, originator_version) VALUES ($1, $2)
                ON CONFLICT (originator_id, originator_version)
                DO UPDATE SET notification_id = DEFAULT', TG_TABLE_SCHEMA
            ) USING NEW.originator_id, NEW.originator_version;
        END IF;
        RETURN NULL;
    END $$"""

# Whoever may read or add changes gets what it takes to go on doing so, the tables' owner included.
_SHARE_RIGHTS = f"""
    DO $$ DECLARE role text; may text; BEGIN
        FOR role, may IN
            SELECT CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END, privilege_type
            FROM pg_class, aclexplode(coalesce(relacl, acldefault('r', relowner)))
            WHERE oid = '{EVENTS}'::regclass
        LOOP
            IF may = 'SELECT' THEN
                EXECUTE 'GRANT SELECT ON {FEED}, {RECEIPTS}, {LINEAGE} TO ' || role;
            ELSIF may = 'INSERT' THEN
                EXECUTE 'GRANT INSERT ON {RECEIPTS} TO ' || role;
            END IF;
        END LOOP;
    END $$"""

MIGRATION = (
    # It waits for the writers that have begun, and holds back the others.
    f"LOCK TABLE {EVENTS} IN SHARE ROW EXCLUSIVE MODE",
    f"""CREATE TABLE {FEED} (
        notification_id bigint GENERATED ALWAYS AS IDENTITY,
        originator_id text NOT NULL,
        originator_version bigint NOT NULL)""",
    _NUMBER_THE_PAST,
    f"""ALTER TABLE {FEED}
        ADD PRIMARY KEY (notification_id), ADD UNIQUE (originator_id, originator_version)""",
    f"ANALYZE {FEED}",
    _NUMBERING,
    "REVOKE EXECUTE ON FUNCTION linewright_number() FROM PUBLIC",
    f"""CREATE TRIGGER {EVENTS}_take_turns BEFORE INSERT ON {EVENTS}
        FOR EACH STATEMENT EXECUTE FUNCTION linewright_number()""",
    f"""CREATE TRIGGER {EVENTS}_number AFTER INSERT ON {EVENTS}
        FOR EACH ROW EXECUTE FUNCTION linewright_number()""",
    f"CREATE TABLE {RECEIPTS} (LIKE {EVENTS}, PRIMARY KEY (originator_id, originator_version))",
    f"CREATE TABLE {LINEAGE} AS SELECT md5(random() || ' ' || clock_timestamp()) AS lineage",
    _SHARE_RIGHTS,
)

# OFFSET keeps the planner to one look-up for each id, whatever it believes of the tables' sizes.
NOTIFICATIONS = f"""
    SELECT notification_id AS id, originator_id, originator_version, topic, state
    FROM {FEED} feed, LATERAL (
        SELECT topic, coalesce(state, '') AS state FROM {EVENTS}
        WHERE originator_id = feed.originator_id AND originator_version = feed.originator_version
        OFFSET 0
    ) change
    WHERE notification_id BETWEEN %(first)s AND %(last)s
    AND (topic = ANY(%(topics)s::text[]) OR cardinality(%(topics)s::text[]) = 0)
    ORDER BY 1 LIMIT %(limit)s"""

UNNUMBERED = f"""
    SELECT count(*) FROM {EVENTS} LEFT JOIN {FEED} USING (originator_id, originator_version)
    WHERE notification_id IS NULL"""
