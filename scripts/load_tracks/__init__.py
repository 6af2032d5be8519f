"""The parts of frechet-load, in the order in which a file passes through them.

entries   finds the files in folders and archives.
formats   tells what a file holds, and calls one of the readers, which give the fixes as written.
repair    reads their numbers and times, mends what it can, and makes tracks.
digests   gives what a track is known by, now and in release 0.2.0.
batch     holds a file's tracks until all are read.
table     has the server check each track, and stores it.
"""
