package mock

import (
	"crypto/rand"
	"net/http"
	"sync"
)

// Journal lets the test service and the member states on one host tell each other
// about a browser's login: whom to log in, and what was sent. A nil one knows nothing.
type Journal struct {
	lock              sync.Mutex
	current, previous map[string]visit
}

type visit struct {
	persona string
	sent    []field
}

const (
	visitCookie = "mock-visit"
	maxVisits   = 1000 // in each of two generations
)

func (j *Journal) start(w http.ResponseWriter, persona string) {
	if j == nil {
		return
	}
	id := rand.Text()
	j.write(id, visit{persona: persona})
	//nolint:gosec // it must come along with a cross-site POST
	http.SetCookie(
		w,
		&http.Cookie{
			Name:     visitCookie,
			Value:    id,
			Path:     "/",
			Secure:   true,
			HttpOnly: true,
			SameSite: http.SameSiteNoneMode,
		},
	)
}

func (j *Journal) write(id string, v visit) {
	j.lock.Lock()
	defer j.lock.Unlock()
	if j.current == nil || len(j.current) >= maxVisits {
		j.current, j.previous = map[string]visit{}, j.current
	}
	j.current[id] = v
}

func (j *Journal) read(r *http.Request) (id string, v visit) {
	cookie, err := r.Cookie(visitCookie)
	if j == nil || err != nil {
		return "", v
	}
	j.lock.Lock()
	defer j.lock.Unlock()
	for _, generation := range []map[string]visit{j.current, j.previous} {
		if v, found := generation[cookie.Value]; found {
			return cookie.Value, v
		}
	}
	return "", v
}

// noteSent also forgets the persona, so that a second try gets the member state's page.
func (j *Journal) noteSent(r *http.Request, sent []field) {
	if id, _ := j.read(r); id != "" {
		j.write(id, visit{sent: sent})
	}
}
