-- Each `{}` is the place of a name. After a case come the unreserved keywords that are refused there.

SELECT {} -- cast raise
SELECT {} FROM t -- cast raise
SELECT 1, {} + 1, -{} -- cast raise
SELECT ({}) -- cast raise with
SELECT {}.a -- cast current_date current_time current_timestamp raise
SELECT {}.* -- cast current_date current_time current_timestamp raise
SELECT t.{}
SELECT main.{}.{}
SELECT {}(1) -- cast cross current_date current_time current_timestamp full inner left natural outer raise right
SELECT f({}, {}) -- cast raise
SELECT 1 AS {}
SELECT 1 {} -- cross full glob indexed inner left like match natural outer regexp right
SELECT a {}, b {} FROM t -- cross full glob indexed inner left like match natural outer regexp right
SELECT f(a) {} FROM t -- cross full glob indexed inner left like match natural outer regexp right
SELECT a COLLATE {} -- cross full indexed inner left natural outer right
SELECT CAST({} AS INT) -- cast raise
SELECT CAST(a AS {}) -- cross full indexed inner left natural outer right
SELECT CASE {} WHEN {} THEN {} ELSE {} END -- cast raise
SELECT a IN {}
SELECT a IN ({}) -- cast raise with
SELECT a BETWEEN {} AND {} -- cast raise
SELECT a LIKE {} ESCAPE {} -- cast raise
SELECT RAISE(FAIL, {})
SELECT f() OVER {}
SELECT f() OVER ({}) -- groups partition range rows
SELECT f() OVER (PARTITION BY {} ORDER BY {}) -- cast raise
SELECT f() OVER (ROWS {} PRECEDING) -- cast current raise
SELECT 1 FROM t WINDOW {} AS ()
SELECT 1 FROM t WINDOW w AS (), {} AS ()
SELECT * FROM {}
SELECT * FROM {}.{}
SELECT * FROM {}(1)
SELECT * FROM ({}) -- with
SELECT * FROM t AS {}
SELECT * FROM t {} -- cross full indexed inner left natural outer right
SELECT * FROM t LEFT JOIN u {} ON 1 -- cross full indexed inner left natural outer right
SELECT * FROM (SELECT 1) {} WHERE 1 -- cross full indexed inner left natural outer right
SELECT * FROM t INDEXED BY {}
SELECT * FROM t JOIN {} USING ({})
SELECT * FROM t JOIN u ON {} WHERE {} GROUP BY {} HAVING {} -- cast raise
SELECT * FROM t ORDER BY {}, {} DESC LIMIT {} OFFSET {} -- cast raise
WITH {} AS (SELECT 1) SELECT 2 -- recursive
WITH RECURSIVE {} ({}) AS (SELECT 1) SELECT 2
INSERT INTO {} ({}) VALUES (1)
INSERT INTO {}.t AS {} DEFAULT VALUES
INSERT INTO t VALUES ({}) ON CONFLICT ({}) DO UPDATE SET {} = 1 -- cast raise
INSERT INTO t VALUES (1) RETURNING a {} -- cross full glob indexed inner left like match natural outer regexp right
UPDATE {} SET {} = 1, ({}, a) = (1, 2)
DELETE FROM {} AS {}
DELETE FROM t RETURNING {} -- cast raise
CREATE TABLE {} (a) -- if
CREATE TABLE IF NOT EXISTS {} (a)
CREATE TABLE t ({})
CREATE TABLE t (a, {} INT)
CREATE TABLE t (a {}) -- cross full indexed inner left natural outer right
CREATE TABLE t (a BIG {}(1) NOT NULL) -- cross full indexed inner left natural outer right
CREATE TABLE t (a DEFAULT {}) -- cross full inner left natural outer right
CREATE TABLE t (a COLLATE {}) -- cross full indexed inner left natural outer right
CREATE TABLE t (a CONSTRAINT {} NULL, CONSTRAINT {} CHECK (1))
CREATE TABLE t (a REFERENCES {} ({}) MATCH {})
CREATE TABLE t ({}, PRIMARY KEY ({})) -- cast raise
CREATE TABLE t ({}, FOREIGN KEY ({}) REFERENCES u)
ALTER TABLE {} RENAME TO {}
ALTER TABLE t RENAME {} TO a -- column
ALTER TABLE t RENAME COLUMN {} TO {}
ALTER TABLE t ADD {} -- column
ALTER TABLE t ADD COLUMN {} INT
ALTER TABLE t DROP {} -- column
CREATE VIRTUAL TABLE {} USING {} ({}) -- if
CREATE INDEX {} ON {} (a) -- if
CREATE INDEX i ON t ({}) -- cast raise
CREATE VIEW {} ({}) AS SELECT 1 -- if
CREATE TRIGGER {} INSERT ON t BEGIN SELECT 1; END -- if
CREATE TRIGGER r UPDATE OF {} ON {} BEGIN DELETE FROM {}; END
CREATE TRIGGER r INSERT ON t WHEN {} BEGIN SELECT 1; END -- cast raise
DROP TABLE {} -- if
DROP INDEX IF EXISTS {}.{}
BEGIN TRANSACTION {}
SAVEPOINT {}
RELEASE {} -- savepoint
ROLLBACK TO {} -- savepoint
ROLLBACK TO SAVEPOINT {}
ATTACH {} AS a -- cast database raise
ATTACH 'file' AS {} -- cast raise
DETACH {} -- cast database raise
ANALYZE {}
REINDEX {}
VACUUM {}
PRAGMA {}.{} = {}
