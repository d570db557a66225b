package trust

import "context"

// Remote is a document at a URL. One goroutine uses it at a time.
type Remote struct {
	Client   *Client
	URL      string
	MaxBytes int

	known validators
}

// Kept returns the last copy that was accepted, perhaps before a restart. It must be verified again.
func (r *Remote) Kept() (data []byte, found bool) { return r.Client.Cache.Read(r.URL) }

// Fetch downloads the document, and calls accept unless the server says that it is unchanged.
// Only a copy that is accepted replaces the one that is kept.
func (r *Remote) Fetch(ctx context.Context, accept func(data []byte) error) error {
	fresh, err := r.Client.download(ctx, target{url: r.URL, maxBytes: r.MaxBytes, known: r.known})
	if err != nil || fresh.unchanged {
		return err
	}
	if err := accept(fresh.body); err != nil {
		return err
	}
	r.known = fresh.validators
	r.Client.Cache.write(r.URL, fresh.body)
	return nil
}

// Forget makes the next Fetch download the document even if it is unchanged.
func (r *Remote) Forget() { r.known = validators{} }
