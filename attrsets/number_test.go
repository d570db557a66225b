package attrsets_test

import (
	"testing"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/internal/lab/testenv"
)

func TestACoordinationNumberNeedsItsCategory(t *testing.T) {
	available := attrsets.Attributes{}.With(attrsets.PersonalIdentityNumber, "197010632391").With(attrsets.PersonalIdentityNumberBinding, "urn:x:a")
	request := attrsets.Request{Attributes: []attrsets.Requested{{Name: attrsets.PersonalIdentityNumber}}}
	_, err := request.Release(available)
	testenv.Refused(t, err, "a coordination number")
	request.Categories = []string{attrsets.CoordinationCategory}
	testenv.Contains(t, testenv.Must(request.Release(available)).First(attrsets.PersonalIdentityNumber), "197010632391")
}
