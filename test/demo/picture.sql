-- Release 0.1.0 documents this path.
\ir ../../scripts/demo/picture.sql
