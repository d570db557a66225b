package login

import (
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"net/netip"

	"github.com/google/uuid"
)

// Browser is who makes a request.
type Browser struct {
	Ticket Ticket
	// Session is the secret of its single sign-on, if it has one.
	Session string
	Address string
	// Client is the network that limits count it by, or zero if none apply.
	Client netip.Prefix
}

// Ticket is a browser's claim to one login. The ID travels in URLs and to the
// source. The Secret stays in a cookie, and the login can't be found without it.
type Ticket struct{ ID, Secret string }

func newTicket() Ticket { return Ticket{uuid.NewString(), rand.Text()} }

// Proof is in the address of a page with a question. The cookie goes with any site's form and
// the source knows the ID, but no other site can know this.
func (t Ticket) Proof() string {
	sum := sha256.Sum256([]byte("consent " + t.Secret))
	return hex.EncodeToString(sum[:16])
}

// ParseID returns the text if it has the form of a ticket's ID, else "".
func ParseID(text string) string {
	id, err := uuid.Parse(text)
	if err != nil || id.String() != text {
		return ""
	}
	return text
}
