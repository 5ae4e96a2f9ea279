# docker build -t delbench .
# mkdir -p results && docker run --rm -v "$PWD/results:/results" delbench [--profile quick]
ARG DEBIAN_IMAGE=debian
ARG DEBIAN_RELEASE=12.11-slim

FROM ${DEBIAN_IMAGE}:${DEBIAN_RELEASE} AS build
WORKDIR /src
COPY packages.txt ./
COPY scripts/install-packages scripts/
RUN scripts/install-packages build package
COPY . .
RUN make package

FROM ${DEBIAN_IMAGE}:${DEBIAN_RELEASE}
COPY --from=build /src/build/delbench_*.deb /tmp/
RUN apt-get update \
    && DEBIAN_FRONTEND=noninteractive apt-get install --yes --no-install-recommends /tmp/delbench_*.deb \
    && rm -rf /tmp/delbench_*.deb /var/lib/apt/lists/* \
    && install -d -m 1777 /results
COPY packaging/docker-entrypoint /usr/local/bin/
ENV LANG=C.UTF-8
WORKDIR /results
ENTRYPOINT ["docker-entrypoint"]
