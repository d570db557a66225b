package integration

import (
	"fmt"
	"net/http"
	"testing"
	"time"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/store"
)

// The records are written out as each format was released. They must stay readable.
func TestStoredLoginsOfEveryFormatCanBeFinished(t *testing.T) {
	const (
		request = `"request":{"sp":"https://sp.invalid/metadata","acs":"https://sp.invalid/acs","request_id":"_stored","relay_state":%q,"levels":["eidas-nf-sub"]`
		person  = `"person":{"country":"XA","node":"https://xa.invalid/metadata","identifier":"XA/SE/1234567890","attributes":[` +
			`{"Name":"urn:oid:1.2.752.201.3.7","Values":["XA/SE/1234567890"]},{"Name":"urn:oid:2.5.4.4","Values":["Testperson"]},` +
			`{"Name":"urn:oid:2.5.4.42","Values":["Alfa"]},{"Name":"urn:oid:1.3.6.1.5.5.7.9.1","Values":["1980-05-17"]},` +
			`{"Name":"urn:oid:1.2.752.201.3.2","Values":["_foreign"]},{"Name":"urn:oid:1.2.752.201.3.4","Values":["XA:1234567890"]},` +
			`{"Name":"urn:oid:1.2.752.201.3.5","Values":["A"]}],"level":{"Assurance":2,"Notified":true},"instant":"2026-01-01T00:00:00Z"`
		signing = `,"signing":{"message":{"format":"text","source":"` + exampleMessage + `"},"sad":{"id":"_sad","sign_request_id":"7","documents":1}}`
	)
	server := testenv.StartRedis(t, "single")
	r := withBindings(t, setup{redis: server})
	key := testenv.Must(keys.ParseSecret([]byte(secret)))
	records := store.New(store.Redis{Client: server.Client(t), Prefix: "connector:"}, key, store.NewSealer("store sealing", key))
	resume := func(stage, path string, format int, rest string) *visit {
		v, ticket := r.visit(), login.Ticket{ID: "11111111-2222-4333-8444-555555555555", Secret: "SECRET"}
		record := fmt.Sprintf(`{"format":%d,"begun":%q,`+request, format, in(0), spRelayState) + rest
		testenv.OK(t, records.Put(t.Context(), store.Entry{Key: records.Key(stage, ticket.ID, ticket.Secret), Lifetime: time.Minute}, []byte(record), nil))
		v.requestID = "_stored"
		v.hold([]*http.Cookie{{Name: "connector-" + ticket.ID, Value: ticket.Secret, Path: "/"}})
		return v.open(r.url + "/extauth/" + path + "?login=" + ticket.ID + "&proof=" + ticket.Proof())
	}
	equal(t, "from the country page", resume("login", "country", 1, "}}").choose("XA").answer(values("http://eidas.europa.eu/attributes/naturalperson/PersonIdentifier", "XA/SE/9999999999")).released()["prid"], "XA:9999999999")
	equal(t, "from the consent page", resume("consent", "consent", 1, "},"+person+"}}").press("action", "accept").number(), plainNumber)
	v := resume("sign", "sign", 2, signing+"},"+person+`,"with_number":true}}`).press("action", "accept")
	equal(t, "from the sign page", v.released()["signMessageDigest"]+" "+v.number(), exampleDigest+" "+plainNumber)
}
