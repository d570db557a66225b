package login_test

import (
	"flag"
	"os"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

// These tests explore the state machine. rapid draws sequences of moves (moves_test.go), and
// they are made in a world of fakes (world_test.go), where each release is held against
// the invariants (invariants_test.go). A failure is shrunk to a short sequence, and printed.

func TestMain(m *testing.M) {
	sequences := "3000"
	if os.Getenv("CI") != "" {
		sequences = "20000"
	}
	// The command line can still choose otherwise.
	for name, value := range map[string]string{"rapid.checks": sequences, "rapid.seed": "1", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

func play(t rapid.TB, chosen settings, moves []move) *world {
	w := newWorld(t, chosen)
	for _, m := range moves {
		w.make(m)
	}
	return w
}

func TestNoSequenceOfMovesGivesAWrongRelease(t *testing.T) {
	t.Parallel()
	reached, moves := map[string]int{}, movesOf(allMoves)
	rapid.Check(t, func(t *rapid.T) {
		w := play(t, settings{Enrolment: rapid.Bool().Draw(t, "enrolment")}, moves.Draw(t, "moves"))
		for _, kind := range w.kinds {
			reached[kind]++
		}
	})
	t.Log(reached)
	for _, kind := range []string{
		"login at NO", "login at GB", "single sign-on", "signature", "match by a typed value",
		"number by consent", "number by earlier consent", "enrolled number",
		"single sign-on on the second front", "preferred level", "login by wallet", "login without an identifier",
	} {
		if reached[kind] == 0 {
			t.Errorf("no sequence reached a release of this kind: %s", kind)
		}
	}
}

// The same moves are made in two worlds. A withheld number costs a call to the store more, so it has no faults here.
func TestNoSequenceOfMovesTellsAWithheldNumberFromNone(t *testing.T) {
	t.Parallel()
	generator := movesOf(usersMoves)
	rapid.Check(t, func(t *rapid.T) {
		moves, enrolment := generator.Draw(t, "moves"), rapid.Bool().Draw(t, "enrolment")
		withheld := play(t, settings{Enrolment: enrolment, Withhold: true}, moves).transcript
		none := play(t, settings{Enrolment: enrolment, Withhold: true, NoNumbers: true}, moves).transcript
		if !slices.Equal(withheld, none) {
			t.Fatalf("with the number withheld, services are told\n%q\nand with no number\n%q", withheld, none)
		}
	})
}
