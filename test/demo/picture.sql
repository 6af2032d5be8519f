-- Release 0.1.0 documents this path.
CREATE EXTENSION frechet CASCADE;
\ir ../../scripts/pictures/free_space_diagram.sql
