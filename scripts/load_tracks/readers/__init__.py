"""One reader for each format. A reader gives fixes as they are written, and mends nothing."""
