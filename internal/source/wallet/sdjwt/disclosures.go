package sdjwt

import (
	"bytes"
	"crypto"
	_ "crypto/sha512" // for sha-384 and sha-512
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"maps"

	"example.org/eidas-connector/internal/keys/jws"
)

// maxDepth bounds the nesting of claims, which disclosures inside disclosures can deepen.
const maxDepth = 16

// An object lists the digests of its hidden members under the first name. The second stands for a hidden array item.
const hiddenMembers, hiddenItem = "_sd", "..."

type object = map[string]json.RawMessage

// disclosure is a salt and a value, with a name between them if the value is an object's member.
type disclosure []json.RawMessage

// expansion puts disclosed values in the places of their digests.
type expansion struct {
	// unused has the disclosures, by digest, whose places have not been found yet.
	unused map[string]disclosure
	seen   map[string]bool
}

func digest(hash crypto.Hash, text string) string {
	sum := hash.New()
	sum.Write([]byte(text))
	return base64.RawURLEncoding.EncodeToString(sum.Sum(nil))
}

// disclose is steps 3 to 5 of RFC 9901, section 7.1.
func disclose(signed object, encoded []string, hash crypto.Hash) (object, error) {
	e := expansion{unused: map[string]disclosure{}, seen: map[string]bool{}}
	for _, text := range encoded {
		var parsed disclosure
		data, err := base64.RawURLEncoding.DecodeString(text)
		if err != nil || jws.CheckJSON(data) != nil || json.Unmarshal(data, &parsed) != nil || len(parsed) == 0 {
			return nil, errors.New("a disclosure is not a JSON array in base64url")
		}
		sum := digest(hash, text)
		if e.unused[sum] != nil {
			return nil, errors.New("a disclosure stands twice")
		}
		e.unused[sum] = parsed
	}
	claims, err := e.object(maps.Clone(signed), 0)
	if err == nil && len(e.unused) > 0 {
		return nil, errors.New("a disclosure is not among those that the issuer has signed")
	}
	return claims, err
}

// take returns nil for a digest whose value is not disclosed.
func (e expansion) take(sum string) (disclosure, error) {
	if e.seen[sum] {
		return nil, errors.New("a digest stands twice")
	}
	e.seen[sum] = true
	found := e.unused[sum]
	delete(e.unused, sum)
	return found, nil
}

func (e expansion) value(value json.RawMessage, depth int) (json.RawMessage, error) {
	if depth > maxDepth {
		return nil, fmt.Errorf("its claims are nested deeper than the limit of %d", maxDepth)
	}
	switch {
	case bytes.HasPrefix(value, []byte("{")):
		var members object
		if jws.Unmarshal(value, &members) != nil {
			return nil, errClaims
		}
		members, err := e.object(members, depth)
		if err != nil {
			return nil, err
		}
		return json.Marshal(members)
	case bytes.HasPrefix(value, []byte("[")):
		return e.array(value, depth)
	}
	return value, nil
}

// object changes the members that it is given.
func (e expansion) object(members object, depth int) (_ object, err error) {
	var digests []string
	if listed, hasHidden := members[hiddenMembers]; hasHidden && json.Unmarshal(listed, &digests) != nil {
		return nil, errors.New("an _sd is not a list of digests")
	}
	delete(members, hiddenMembers)
	for _, sum := range digests {
		found, err := e.take(sum)
		if err == nil && found != nil {
			err = addMember(members, found)
		}
		if err != nil {
			return nil, err
		}
	}
	for name, value := range members {
		members[name], err = e.value(value, depth+1)
		if err != nil {
			return nil, err
		}
	}
	return members, nil
}

func addMember(members object, found disclosure) error {
	var name *string
	if len(found) != 3 || json.Unmarshal(found[1], &name) != nil || name == nil {
		return errors.New("the disclosure of a member is not a salt, a name and a value")
	}
	if *name == hiddenMembers || *name == hiddenItem {
		return errors.New("a disclosure has a reserved name")
	}
	if _, exists := members[*name]; exists {
		return errors.New("a disclosure has the name of another claim")
	}
	members[*name] = found[2]
	return nil
}

func (e expansion) array(encoded json.RawMessage, depth int) (json.RawMessage, error) {
	var items []json.RawMessage
	if json.Unmarshal(encoded, &items) != nil {
		return nil, errClaims
	}
	shown := []json.RawMessage{}
	for _, item := range items {
		if sum, isHidden := digestIn(item); isHidden {
			found, err := e.take(sum)
			switch {
			case err != nil:
				return nil, err
			case found == nil:
				continue
			case len(found) != 2:
				return nil, errors.New("the disclosure of an array item is not a salt and a value")
			}
			item = found[1]
		}
		expanded, err := e.value(item, depth+1)
		if err != nil {
			return nil, err
		}
		shown = append(shown, expanded)
	}
	return json.Marshal(shown)
}

func digestIn(item json.RawMessage) (sum string, isHidden bool) {
	var members object
	isAlone := jws.Unmarshal(item, &members) == nil && len(members) == 1
	isHidden = isAlone && json.Unmarshal(members[hiddenItem], &sum) == nil
	return sum, isHidden
}
