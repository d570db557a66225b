package main

import (
	"bytes"
	"encoding/pem"
	"io"

	"github.com/google/go-containerregistry/pkg/name"
	v1 "github.com/google/go-containerregistry/pkg/v1"
	"github.com/google/go-containerregistry/pkg/v1/empty"
	"github.com/google/go-containerregistry/pkg/v1/mutate"
	"github.com/google/go-containerregistry/pkg/v1/tarball"
	"golang.org/x/crypto/x509roots/fallback/bundle"

	"example.org/eidas-connector/internal/ops/version"
)

// roots are Mozilla's, not the building machine's, which may trust a local proxy.
func roots() (text []byte) {
	for root := range bundle.Roots() {
		if root.Constraint == nil { // PEM can't carry a constraint
			text = append(text, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: root.Certificate})...)
		}
	}
	return text
}

// newImage returns the Dockerfile's default target, in the format of docker save.
func newImage(arch string, program []byte) ([]byte, error) {
	files, err := pack([]entry{
		{
			"etc/",
			0o755,
			nil,
		},
		{"etc/ssl/", 0o755, nil},
		{"etc/ssl/certs/", 0o755, nil},
		{"etc/ssl/certs/ca-certificates.crt", 0o644, roots()},
		{"tmp/", 0o1777, nil},
		{
			"usr/",
			0o755,
			nil,
		},
		{"usr/local/", 0o755, nil},
		{"usr/local/bin/", 0o755, nil},
		{"usr/local/bin/connector", 0o755, program},
	})
	if err != nil {
		return nil, err
	}
	layer, err := tarball.LayerFromOpener(
		func() (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(files)), nil },
	)
	if err != nil {
		return nil, err
	}
	image, err := mutate.ConfigFile(
		empty.Image,
		&v1.ConfigFile{OS: "linux", Architecture: arch, RootFS: v1.RootFS{Type: "layers"}, Config: v1.Config{
			User:         "65532:65532",
			Env:          []string{"PATH=/usr/local/bin"},
			ExposedPorts: map[string]struct{}{"8080/tcp": {}, "9090/tcp": {}},
			Entrypoint: []string{
				"/usr/local/bin/connector",
			},
			Cmd: []string{"serve", "--config", "/etc/connector/connector.yaml"},
		}},
	)
	if err == nil {
		image, err = mutate.AppendLayers(image, layer)
	}
	if err != nil {
		return nil, err
	}
	tag, err := name.NewTag("eidas-connector:" + version.Number)
	if err != nil {
		return nil, err
	}
	var saved bytes.Buffer
	err = tarball.Write(tag, image, &saved)
	return saved.Bytes(), err
}
