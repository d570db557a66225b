package attrsets

import (
	"testing"

	"example.org/eidas-connector/internal/lab/testenv"
)

func TestEachOpenfedAttributeKeepsItsRules(t *testing.T) {
	for _, c := range []struct {
		source, name Name
		good, bad    []string
	}{
		{SubjectID, SubjectID, []string{"a-1=@example.se"}, []string{"-a@example.se"}},
		{PairwiseID, PairwiseID, []string{"1@example.se"}, []string{"unscoped"}},
		{PersonalIdentityNumber, OpenfedPersonalIdentityNumber, []string{"197010632391"}, []string{"500626-2546"}},
		{GivenName, OpenfedGivenName, []string{"Anna Maj"}, []string{"Anna", "Maj"}},
		{Surname, OpenfedSurname, []string{"Test"}, []string{"A", "B"}},
		{DisplayName, OpenfedDisplayName, []string{"Anna Test"}, []string{"A", "B"}},
		{Mail, OpenfedMail, []string{"a@example.se", "b@example.se"}, []string{"Anna <a@example.se>"}},
		{TelephoneNumber, OpenfedTelephoneNumber, []string{"+461", "+462"}, []string{""}},
		{Mobile, OpenfedMobile, []string{"+461", "+462"}, []string{""}},
		{Organization, OpenfedOrganization, []string{"Example AB"}, []string{"A", "B"}},
		{OrganizationalUnit, OpenfedOrganizationalUnit, []string{"A", "B"}, []string{""}},
		{OrganizationIdentifier, OpenfedOrganizationIdentifier, []string{"5562265719"}, []string{"556226-5719"}},
	} {
		request, binding := Request{Openfed: true, Attributes: []Requested{{Name: c.name}}}, Attribute{PersonalIdentityNumberBinding, []string{"urn:x:a"}}
		released := testenv.Must(request.Release(Attributes{{c.source, c.good}, binding}))
		if len(released.Get(c.name)) != len(c.good) || string(c.name) != "https://openfed.se/attributes/"+c.name.FriendlyName() {
			t.Errorf("%s gives %v", c.name, released)
		}
		_, err := request.Release(Attributes{{c.source, c.bad}, binding})
		testenv.Refused(t, err, c.name.FriendlyName())
	}
}
