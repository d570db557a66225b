package bench

import (
	"context"
	"errors"
	"net/url"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/internal/lab/mock"
)

const level = "eidas-nf-sub"

// errand is one login as its service sees it.
type errand struct {
	// start is where the browser is sent.
	start string
	// finish takes the connector's last answer, and says if that does not log the prid in.
	finish func(ctx context.Context, last *mock.Page, prid string) error
}

// newErrand has a signed request in either protocol.
func (p *peers) newErrand() (errand, error) {
	if p.client != nil {
		return p.openIDErrand()
	}
	request, err := p.sp.Request(mock.Wish{Level: level})
	return errand{request.URL, func(_ context.Context, last *mock.Page, prid string) error {
		assertion, err := p.sp.Open(last.Fields.Get("SAMLResponse"), request.ID, nil)
		if err != nil {
			return err
		}
		return WantAttribute(assertion, string(attrsets.Prid), prid)
	}}, err
}

// openIDErrand fetches UserInfo too.
func (p *peers) openIDErrand() (errand, error) {
	attempt := p.client.Begin(p.provider)
	start, err := attempt.Request(mock.Wish{Level: level})
	return errand{start, func(ctx context.Context, last *mock.Page, prid string) error {
		callback, err := url.Parse(last.Header.Get("Location"))
		if err != nil {
			return err
		}
		got, err := attempt.Finish(ctx, callback.Query())
		if err == nil && got.IDToken.Claims.Text(mock.PridClaim) != prid {
			return errors.New("the ID token is not about the person who logged in")
		}
		return err
	}}, err
}
