package cose_test

import (
	"testing"

	"example.org/eidas-connector/internal/keys/cose"
	"example.org/eidas-connector/internal/lab/testenv"
)

func TestOnlyASignedListMayHaveManyItems(t *testing.T) {
	var items []int
	testenv.OK(t, cose.Unmarshal(cose.Marshal(make([]int, 1024)), &items))
	testenv.Refused(t, cose.Unmarshal(cose.Marshal(make([]int, 1025)), &items), "more items than the limit of 1024")

	identifiers := map[int]bool{}
	for i := range 100_000 {
		identifiers[i] = true
	}
	list := cose.Marshal(identifiers)
	testenv.Refused(t, cose.Unmarshal(list, &identifiers), "more items than the limit of 1024")
	testenv.OK(t, cose.UnmarshalList(list, &identifiers))
}
