package prid_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"regexp"
	"testing"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/prid"
)

func ExamplePolicy_Generate() {
	policy, err := prid.ParsePolicy([]byte("policy: {NO: {algorithm: default-eIDAS, persistenceClass: A}}"))
	if err != nil {
		panic(err)
	}
	fmt.Println(policy.Generate("NO/SE/05068907693"))
	fmt.Println(policy.Generate("DE/SE/1234567890123456789012345678901"))
	// Output:
	// {NO:05068907693 A} <nil>
	// {DE:3b7184c0ceaf76a9607a31e4e1f87f C} <nil>
}

// The vectors were computed by the generators of DIGG's Java connector
// (swedenconnect/eidas-connector). Null means refused.
func TestEveryVector(t *testing.T) {
	count := 0
	for line := range bytes.Lines(testenv.Read(t, "testdata/prid.jsonl")) {
		var vector struct {
			ID                eidas.Identifier `json:"id"`
			Default           string           `json:"default-eIDAS"`
			ColResist         string           `json:"colresist-eIDAS"`
			SpecialCharacters string           `json:"special-characters-eIDAS"`
			Test              string           `json:"test-eIDAS"`
		}
		testenv.OK(t, json.Unmarshal(line, &vector))
		for algorithm, want := range map[prid.Algorithm]string{
			prid.Default: vector.Default, prid.CollisionResistant: vector.ColResist,
			prid.SpecialCharacters: vector.SpecialCharacters, prid.Test: vector.Test,
		} {
			if got, err := algorithm.Generate(vector.ID); got != want || (err != nil) != (want == "") {
				t.Errorf("%s of %q is %q (%v), want %q", algorithm, vector.ID, got, err, want)
			}
		}
		count++
	}
	if count != 170 {
		t.Errorf("read %d vectors", count)
	}
}

func TestLettersThatJavaLowersIntoASCII(t *testing.T) {
	if got, err := prid.Default.Generate("XA/SE/AB\u0130CD\u212A12345"); got != "XA:abi-cdk12345" {
		t.Error(got, err)
	}
}

func TestEveryPridHasTheSpecifiedForm(t *testing.T) {
	form := regexp.MustCompile(`^[A-Z]{2}:[0-9a-z][0-9a-z-]{8,28}[0-9a-z]$`)
	alphabet := []rune("aZ019 -/+=_åΩİ𝟘\t")
	random, made := rand.New(rand.NewPCG(1, 2)), 0
	for range 5000 {
		identifier := eidas.Identifier("xa/SE/")
		for range random.IntN(60) {
			identifier += eidas.Identifier(alphabet[random.IntN(len(alphabet))])
		}
		for _, algorithm := range []prid.Algorithm{prid.Default, prid.CollisionResistant, prid.SpecialCharacters, prid.Test} {
			if got, err := algorithm.Generate(identifier); err == nil {
				made++
				if !form.MatchString(got) {
					t.Fatalf("%s of %q is %q", algorithm, identifier, got)
				}
			}
		}
	}
	if made < 10_000 {
		t.Errorf("only %d prids were made", made)
	}
}
