package audit

import (
	"cmp"
	"errors"
	"fmt"
	"io"

	"example.org/eidas-connector/internal/keys"
)

const (
	maxLine   = 1 << 20
	maxFaults = 100
)

// Verifier checks the files of one log, oldest first.
type Verifier struct {
	// Secret is nil to check the hashes alone, which a forger can compute too.
	Secret *keys.Secret
	// Partial allows a chain to start without its Opened line, as in an excerpt.
	Partial bool

	// Lines counts the audit lines, and Others those that stood between them.
	Lines, Others int
	Chains        []*Span
	Faults        []error

	byChain map[string]*Span
}

// Span is the part of one writer's chain that the files hold.
type Span struct {
	Chain       string
	First, Last uint64
	// Hash is that of the last line. Kept elsewhere, it shows later that the end is still there.
	Hash string
}

// Read checks one file, and notes what is wrong in Faults.
func (v *Verifier) Read(name string, r io.Reader) error {
	var key *keys.Derived
	if v.Secret != nil {
		key = new(v.Secret.Derive(keyPurpose))
	}
	others, err := scan(r, func(number int, text []byte) bool {
		v.Lines++
		read, hash, err := readLine(text, key)
		if read.Chain != "" {
			// Even an edited line takes its place, so that the next is not blamed too.
			err = cmp.Or(err, v.link(read, hash))
		}
		if err != nil {
			v.Faults = append(v.Faults, fmt.Errorf("%s: line %d: %w", name, number, err))
		}
		return len(v.Faults) < maxFaults
	})
	v.Others += others
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	return nil
}

func (v *Verifier) link(read line, hash string) (err error) {
	span := v.byChain[read.Chain]
	switch {
	case span == nil:
		span = &Span{Chain: read.Chain, First: read.Seq}
		if v.byChain == nil {
			v.byChain = map[string]*Span{}
		}
		v.byChain[read.Chain], v.Chains = span, append(v.Chains, span)
		if read.Kind != Opened && !v.Partial {
			err = errors.New("lines before it are missing: a file starts with an opened event")
		}
	case read.Seq <= span.Last:
		return fmt.Errorf("it is repeated or out of order: it is number %d, and comes after %d", read.Seq, span.Last)
	case read.Seq > span.Last+1:
		err = fmt.Errorf(
			"lines before it are missing or have been moved: it is number %d, and comes after %d",
			read.Seq,
			span.Last,
		)
	case read.Prev != span.Hash:
		err = errors.New("the line before it has been replaced")
	}
	span.Last, span.Hash = read.Seq, hash
	return err
}
