package demo

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"example.org/eidas-connector/internal/files/textfile"
	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/trust"
)

// Options add the user's own services to the demo. The zero value adds none.
type Options struct {
	// Listen, unless empty, is the connector's address.
	Listen string
	// KeyFolder, unless empty, keeps the connector's keys between runs.
	KeyFolder string
	// ServiceMetadata has files and URLs of SAML metadata, and Clients files of OpenID clients.
	ServiceMetadata, Clients []string
}

const pollTime = time.Second

// ownSettings returns what the configuration needs for the user's services. The connector follows
// their files itself. It takes no unsigned metadata from a URL, so that is copied to a file.
func (d *Demo) ownSettings(ctx context.Context, options Options) (string, error) {
	var settings string
	for i, location := range options.ServiceMetadata {
		if trust.IsURL(location) {
			folder := d.Path(fmt.Sprintf("own-%d", i))
			if err := os.Mkdir(folder, 0o750); err != nil {
				return "", err
			}
			d.follow(ctx, location, filepath.Join(folder, "metadata.xml"))
			location = folder
		}
		path, err := existing(location)
		if err != nil {
			return "", err
		}
		settings += fmt.Sprintf("---\nnational: {metadata: [{location: %q}]}\n", path)
	}
	for _, location := range options.Clients {
		path, err := existing(location)
		if err != nil {
			return "", err
		}
		settings += fmt.Sprintf("---\noidc: {clients: [{location: %q}]}\n", path)
	}
	return settings, nil
}

func existing(location string) (string, error) {
	if _, err := os.Stat(location); err != nil {
		return "", err
	}
	return filepath.Abs(location)
}

// follow keeps a file in step with a URL. The service may start later, since it needs the connector's metadata first.
func (d *Demo) follow(ctx context.Context, address, file string) {
	browser, log := mock.NewBrowser(), d.Log
	browser.Client.Timeout = 5 * time.Second
	var copied []byte
	var lastProblem string
	fetch := func() {
		document, err := browser.Download(ctx, address)
		if err == nil && !bytes.Equal(copied, document) {
			copied = document
			err = textfile.Replace(file, copied)
		}
		if err != nil && err.Error() != lastProblem && ctx.Err() == nil {
			log.Warn(
				"the service's metadata can't be had yet, and is tried every second",
				"url", address,
				"error", err.Error(),
			)
		}
		lastProblem = fmt.Sprint(err)
	}
	fetch()
	d.following.Go(func() {
		for ctx.Err() == nil {
			select {
			case <-ctx.Done():
			case <-time.After(pollTime):
				fetch()
			}
		}
	})
}

// keepKeys makes the kept keys the connector's. If there are none yet, it keeps the new ones.
func (d *Demo) keepKeys(folder string) error {
	own, kept := d.Path("keys"), filepath.Join(folder, "keys")
	if _, err := os.Stat(kept); errors.Is(err, fs.ErrNotExist) {
		if err := os.MkdirAll(folder, 0o750); err != nil {
			return err
		}
		// They appear all at once, so a run that is cut short leaves no half set.
		draft, err := os.MkdirTemp(folder, ".keys-")
		if err != nil {
			return err
		}
		defer os.RemoveAll(draft)
		if err := os.CopyFS(draft, os.DirFS(own)); err != nil {
			return err
		}
		_ = os.Rename(draft, kept) // another demo may have come first, and then its keys count
	}
	return cmp.Or(os.RemoveAll(own), os.CopyFS(own, os.DirFS(kept)))
}
