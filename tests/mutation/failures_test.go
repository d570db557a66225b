//go:build mutation

package mutation

const (
	basis   = "ops/basis/basis.go"
	hazards = "server/hazards.go"
)

// failureMutants are for the claims in docs/operators/failures.md.
var failureMutants = []mutant{
	disable("another secret", basis, "b.Fingerprint != earlier.Fingerprint", "TestAChangeOfIdentifiers/the_secret"),
	{"another algorithm", basis, "if is != was &&", "if false &&", "TestAChangeOfIdentifiers/a_cut"},
	{"a change that is remembered at once", "ops/basis/memory.go", "result.Changes != nil || m.ReadOnly", "m.ReadOnly", "TestAChangeOfIdentifiers/the_scope"},
	{"a forgotten algorithm", basis, "maps.Copy(algorithms, earlier.Algorithms)", "", "TestWhatChangesNoIdentifier"},
	{"a replica on its own", "ops/basis/memory.go", "[]*Basis{shared, own}", "[]*Basis{own}", "TestAReplicaThatDisagrees"},
	{"a replaced secret file", hazards, "cmp.Or(err, s.checkSecretFile())", "err", "TestASecretThatIsReplaced"},
	{"forgotten bindings", basis, "b.HasBindings || earlier.HasBindings", "b.HasBindings", "TestBindingsThatAreGone"},
	{"eviction", "store/redisconn/safety.go", `policy != "noeviction" &&`, "false &&", "TestARedisThatMayLoseKeys/single"},
	{"a Cluster node alone", "store/redis.go", `{"{a}", "{b}", "{c}"}`, "{}", "TestARedisThatMayLoseKeys/cluster"},
	disable("an expired certificate", hazards, "certificate.NotAfter.Before(s.now())", "TestAnExpiredCertificateOfOurs"),
	{"a hidden proxy", hazards, "trust.IsLoopback(host) && !isTrusted", "trust.IsLoopback(host) && !isTrusted && false", "TestAProxyThatHides"},
	{"unwatched claims", hazards, "local.CheckFile(ctx)", "local.Ping(ctx)", "TestADamagedFileOfClaims"},
	{"an unwatched matching service", "server/queries.go", "m.queries.Note(query.Service, err)", "", "TestAMatchingServiceThatFails"},
	{"mocks beside others", hazards, "mocks == nil || others == nil", "true", "TestMocksBeside"},
	{"a failed reload that shows nowhere", "server/reload.go", "o.latest.Store(&verdict)", "if err != nil {\nverdict.Problem = \"\"\n}\no.latest.Store(&verdict)", "TestEachFileThatIsCut/idp.key_cut"},
	disable("an OCSP answer of another issuer", "trust/ocsp.go", "!l.isNamedIn(response)", "trust:TestAnOCSPAnswerAboutAnother"),
	{"a responder that is not yet valid", "trust/ocsp.go", "!now.Add(evidenceSkew).Before(responder.NotBefore)", "true", "trust:TestOCSPAnswers"},
	{"a pending login", "ops/audit/pending.go", "|| left.Kind != BindingChange &&", "|| false &&", "ops/audit:TestACommandCannotAdd"},
	{"a disguised audit line", "ops/audit/scan.go", "chainField.Match(text)", "false", "ops/audit:TestOnlyTheServersOwnLines"},
	{"an overwritten database", "store/database/database.go", "|| f.guard.isOverwritten(current)", "", "numbers:TestABackupThatIsCopied"},
	{"an unauthorised OCSP responder", "trust/ocsp.go", "return !mayAnswer ||", "return !mayAnswer && false ||", "trust:TestOCSPAnswers"},
	{"a stranger's OCSP responder", "trust/ocsp.go", "return !mayAnswer ||", "return !mayAnswer || false &&", "trust:TestOCSPAnswers"},
}
