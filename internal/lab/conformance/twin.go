package conformance

import (
	"cmp"
	"reflect"
)

// kind is the protocol of a login's service, and its source.
type kind struct{ openID, wallet bool }

func (l *Login) kind() kind { return kind{l.OpenID != nil, l.Wallet != nil} }

func (k kind) plainLogin() *Login {
	plain := &Login{Expect: Expectation{Outcome: Asserted}}
	if k.openID {
		plain.OpenID = &OpenID{}
	}
	if k.wallet {
		plain.Wallet = &Wallet{}
	}
	return plain
}

// twinOf returns the scenario up to one of its logins, with that one mended.
func (l *Login) twinOf(faulty *Login) *Login {
	if l == faulty {
		return l.mended()
	}
	earlier := *l
	earlier.Then = l.Then.twinOf(faulty)
	return &earlier
}

// mended returns the login without its fault, and expects an assertion of it. It keeps what says who asks,
// for what and where, and drops all else. If the fault is in what is kept, the scenario's own twin replaces that.
func (l *Login) mended() *Login {
	own := cmp.Or(l.Twin, &Login{})
	twin := *own
	twin.SP, twin.Country = cmp.Or(own.SP, l.SP), cmp.Or(own.Country, l.Country)
	twin.Redirect, twin.Persona = l.Redirect, cmp.Or(own.Persona, l.Persona)
	twin.Extensions, twin.SignMessage = cmp.Or(own.Extensions, l.Extensions), cmp.Or(own.SignMessage, l.SignMessage)
	twin.Expect.Outcome = Asserted
	if twin.Country == cancel {
		twin.Country = ""
	}
	if own.Levels == nil {
		twin.Levels = l.Levels
	}
	if own.OpenID == nil && l.OpenID != nil {
		twin.OpenID = new(*l.OpenID)
		twin.OpenID.Spoil = Spoil{}
	}
	if own.Wallet == nil && l.Wallet != nil {
		twin.Wallet = &Wallet{Format: l.Wallet.Format}
	}
	return &twin
}

// isItsOwnTwin reports whether mending the login changes nothing, so that the twin could never tell the two apart.
func (l *Login) isItsOwnTwin() bool {
	same, twin := *l, *l.mended()
	same.Expect, same.Twin, same.Then, twin.Expect = Expectation{}, nil, nil, Expectation{}
	return reflect.DeepEqual(same, twin)
}
