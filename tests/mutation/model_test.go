//go:build mutation

package mutation

const (
	wrongRelease = "login:TestNoSequenceOfMovesGivesAWrongRelease"
	toldApart    = "login:TestNoSequenceOfMovesTellsAWithheldNumber"
)

// modelMutants must each be found by the exploration of the login's state machine alone.
var modelMutants = []mutant{
	{"model: a hub's reply works twice", "login/question.go", "Login: l.Ticket.ID,", "Login: l.request.ID,", wrongRelease},
	{"model: a provider that was not asked", "login/question.go", "|| !l.KeyedTokens", "|| true", wrongRelease},
	{"model: a session outlives another's authentication", "login/session.go",
		"if l.SessionTime == 0 ||", `if l.SessionTime == 0 || l.Session != "" ||`, wrongRelease},
	{"model: no deadline", states, "now.Sub(stored.Begun) > f.Lifetime", "false", wrongRelease},
	{"model: a page renews itself", states, "} else if pageTime :=", "}\nif pageTime :=", wrongRelease},
	{"model: a passive request tells who has a number", states,
		"case mustAsk && l.request.Passive:", "case mustAsk && l.request.Passive && l.hasNumber(ctx):", toldApart},
	{"model: a number after a decline", states, "case input.Button == Decline:", "case false:", wrongRelease},
	{"model: a signature without its page", states, "if !l.needsSignPage() {", "if true {", wrongRelease},
	{"model: a release without its audit line", "login/release.go", "number)); err != nil", "number)); err != nil && false", wrongRelease},
	{"model: a login that is read and not taken", states, "state, l.Store.Take", "state, l.Store.Get", wrongRelease},
	{"model: a level above the one reached", "login/levels.go", "&& authenticated.Satisfies(level)", "", wrongRelease},
}
