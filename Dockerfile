# The default target is static. For an HSM, build with --target pkcs11 and add the vendor's module.
FROM golang:1.26-bookworm AS source
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .

FROM source AS build-pkcs11
RUN go build -trimpath -ldflags='-s -w' -tags pkcs11 -o /connector ./cmd/connector

FROM gcr.io/distroless/cc-debian12 AS pkcs11
COPY --from=build-pkcs11 /connector /usr/local/bin/connector
USER 65532:65532
EXPOSE 8080 9090
ENTRYPOINT ["/usr/local/bin/connector"]
CMD ["serve", "--config", "/etc/connector/connector.yaml"]

FROM source AS build
RUN CGO_ENABLED=0 go build -trimpath -ldflags='-s -w' -o /out/usr/local/bin/connector ./cmd/connector \
    && install -D -m 644 /etc/ssl/certs/ca-certificates.crt /out/etc/ssl/certs/ca-certificates.crt \
    && install -d -m 1777 /out/tmp

FROM scratch
COPY --from=build /out/ /
ENV PATH=/usr/local/bin
USER 65532:65532
EXPOSE 8080 9090
ENTRYPOINT ["/usr/local/bin/connector"]
CMD ["serve", "--config", "/etc/connector/connector.yaml"]
