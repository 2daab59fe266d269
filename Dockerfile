# The server, the client and the proof checker. BASE is any Debian 12 image.
ARG BASE=docker.io/library/debian:12-slim

FROM ${BASE} AS build
WORKDIR /src
# The compilers and libraries get a layer of their own, which outlasts changes to the sources.
COPY tools/setup.sh tools/
RUN bash -c 'source tools/setup.sh && need_packages "${BUILD_PACKAGES[@]}" "${DEB_PACKAGES[@]}"'
COPY . .
RUN ./run package deb

FROM ${BASE}
COPY --from=build /src/build/cutnode_*.deb /tmp/
RUN apt-get update \
    && DEBIAN_FRONTEND=noninteractive apt-get install --yes --no-install-recommends /tmp/cutnode_*.deb \
    && apt-get clean \
    && rm -rf /tmp/cutnode_*.deb /var/lib/apt/lists/*

# A number, so that Kubernetes can tell that it is not root.
USER 65532:65532
ENV CUTNODE_LISTEN=0.0.0.0:50051
EXPOSE 50051
# The check calls CUTNODE_SERVER, as does a client that is run inside the container.
ENV CUTNODE_SERVER=127.0.0.1:50051
HEALTHCHECK --interval=10s --timeout=5s --start-period=60s CMD cutnode health || exit 1
ENTRYPOINT ["cutnode-server"]
