// Command release builds the release archive, the container image and an SBOM, each with
// its checksum, with Go alone. The same source gives the same bytes.
//
//	go run -C packaging ./release [-os linux] [-arch amd64] [-out ../dist]
package main

import (
	"context"
	"crypto/sha256"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"

	"example.org/eidas-connector/internal/ops/version"
)

const root = ".."

func main() {
	system := flag.String("os", runtime.GOOS, "the target system; only linux gets an image")
	arch := flag.String("arch", runtime.GOARCH, "the target architecture")
	out := flag.String("out", filepath.Join(root, "dist"), "the folder to write to")
	flag.Parse()
	log.SetFlags(0)
	if err := release(*system, *arch, *out); err != nil {
		log.Fatal(err)
	}
}

func release(system, arch, out string) error {
	program, err := build(system, arch)
	if err != nil {
		return err
	}
	name := fmt.Sprintf("eidas-connector-%s-%s-%s", version.Number, system, arch)
	sbom, err := newSBOM(program)
	if err == nil {
		err = publish(out, name+".cdx.json", sbom)
	}
	if err != nil {
		return err
	}
	archive, err := newArchive(name, system, program)
	if err == nil {
		err = publish(out, name+".tar.gz", archive)
	}
	if err != nil || system != "linux" {
		return err
	}
	image, err := newImage(arch, program)
	if err != nil {
		return err
	}
	return publish(out, name+".image.tar", image)
}

func build(system, arch string) ([]byte, error) {
	folder, err := os.MkdirTemp("", "connector-release-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(folder)
	path := filepath.Join(folder, "connector")
	args := []string{"build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o", path, "./cmd/connector"}
	compiler := exec.CommandContext(context.Background(), "go", args...) //nolint:gosec // our own path
	compiler.Dir = root
	compiler.Stderr = os.Stderr
	compiler.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+arch)
	if err := compiler.Run(); err != nil {
		return nil, err
	}
	return os.ReadFile(path)
}

// publish writes a file with its checksum, as sha256sum -c reads it.
func publish(folder, name string, content []byte) error {
	path, sum := filepath.Join(folder, name), fmt.Appendf(nil, "%x  %s\n", sha256.Sum256(content), name)
	if err := os.MkdirAll(folder, 0o750); err != nil {
		return err
	}
	if err := os.WriteFile(path, content, 0o600); err != nil {
		return err
	}
	fmt.Printf("%s", sum)
	return os.WriteFile(path+".sha256", sum, 0o600)
}
