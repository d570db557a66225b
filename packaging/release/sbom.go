package main

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"debug/buildinfo"
	"encoding/hex"
	"strings"

	"github.com/CycloneDX/cyclonedx-go"

	"example.org/eidas-connector/internal/ops/version"
)

// newSBOM lists, as CycloneDX, the modules that Go has recorded in the program.
// It has no time and no serial number, so that the same source gives the same bytes.
func newSBOM(program []byte) ([]byte, error) {
	info, err := buildinfo.Read(bytes.NewReader(program))
	if err != nil {
		return nil, err
	}
	components := []cyclonedx.Component{library("stdlib", strings.TrimPrefix(info.GoVersion, "go"))}
	for _, module := range info.Deps {
		module = cmp.Or(module.Replace, module)
		components = append(components, library(module.Path, module.Version))
	}
	sum := sha256.Sum256(program)
	bom := cyclonedx.NewBOM()
	bom.Components = &components
	bom.Metadata = &cyclonedx.Metadata{Component: &cyclonedx.Component{
		Type:    cyclonedx.ComponentTypeApplication,
		Name:    "eidas-connector",
		Version: version.Number,
		Hashes:  &[]cyclonedx.Hash{{Algorithm: cyclonedx.HashAlgoSHA256, Value: hex.EncodeToString(sum[:])}},
	}}
	var out bytes.Buffer
	err = cyclonedx.NewBOMEncoder(&out, cyclonedx.BOMFileFormatJSON).SetPretty(true).Encode(bom)
	return out.Bytes(), err
}

func library(path, version string) cyclonedx.Component {
	address := "pkg:golang/" + path + "@" + strings.ReplaceAll(version, "+", "%2B")
	return cyclonedx.Component{
		Type: cyclonedx.ComponentTypeLibrary, BOMRef: address, Name: path, Version: version, PackageURL: address,
	}
}
