-- Two trips that start and end apart. One makes a detour, and later crosses the other.
SELECT picture(250, 'Two trips, with the parts of one that the other shares and does not share',
  format('The highlights are parts of a. frechet_coverage(a, b, 15) = %s',
         round(frechet_coverage(a, b, 15)::numeric, 2)),
  (SELECT band(ST_Collect(geom)) FROM frechet_shared_paths(a, b, 15)),
  (SELECT band(ST_Collect(geom), 'pale') FROM frechet_unshared_paths(a, b, 15)),
  arrow(a, 'blue'), arrow(b, 'orange'),
  label(25, 188, 'trip a', 'blue'), label(25, 42, 'trip b', 'orange'),
  label(345, 42, 'a detour', anchor => 'middle'), label(705, 182, 'a crossing', anchor => 'end'),
  band('LINESTRING(170 222, 200 222)'), label(208, 217, 'frechet_shared_paths'),
  band('LINESTRING(410 222, 440 222)', 'pale'), label(448, 217, 'frechet_unshared_paths'))
FROM recorded('LINESTRING(25 170, 110 170, 110 100, 530 100, 530 150, 780 150)', 11, 1.2, 1) a,
     recorded('LINESTRING(25 30, 130 30, 130 95, 280 95, 280 28, 410 28, 410 95, 535 95, 535 145,
                          635 145, 635 60, 715 60, 715 205)', 11, 1.2, 2) b;
