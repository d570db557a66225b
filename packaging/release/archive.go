package main

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"errors"
	"io/fs"
	"os"
	"path"
	"strings"
	"time"
)

// entry is a file or, if its name ends in a slash, a folder.
type entry struct {
	name    string
	mode    int64
	content []byte
}

func pack(entries []entry) ([]byte, error) {
	var packed bytes.Buffer
	compressor := gzip.NewWriter(&packed)
	writer := tar.NewWriter(compressor)
	for _, e := range entries {
		header := &tar.Header{
			Typeflag: tar.TypeReg,
			Name:     e.name,
			Mode:     e.mode,
			Size:     int64(len(e.content)),
			ModTime:  time.Unix(1e9, 0),
		}
		if strings.HasSuffix(e.name, "/") {
			header.Typeflag = tar.TypeDir
		}
		if err := writer.WriteHeader(header); err != nil {
			return nil, err
		}
		if _, err := writer.Write(e.content); err != nil {
			return nil, err
		}
	}
	err := errors.Join(writer.Close(), compressor.Close())
	return packed.Bytes(), err
}

func newArchive(folder, system string, program []byte) ([]byte, error) {
	entries := []entry{{path.Join(folder, "connector"), 0o755, program}}
	if system == "windows" {
		entries[0].name += ".exe"
	}
	source := os.DirFS(root)
	for _, top := range []string{"README.md", "docs", "configs", "charts"} {
		err := fs.WalkDir(source, top, func(name string, file fs.DirEntry, err error) error {
			if err != nil || file.IsDir() {
				return err
			}
			content, err := fs.ReadFile(source, name)
			entries = append(entries, entry{path.Join(folder, name), 0o644, content})
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return pack(entries)
}
