# PostGIS's image with frechet installed; docs/install.md describes it.
ARG POSTGIS_TAG=18-3.6

FROM postgis/postgis:${POSTGIS_TAG} AS build
WORKDIR /frechet
COPY . .
RUN scripts/install-packages build && make -j"$(nproc)" install DESTDIR=/staged

FROM postgis/postgis:${POSTGIS_TAG}
COPY --from=build /staged/usr/ /usr/
