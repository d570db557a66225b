package mock

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/keys"
)

// WalletSettingsFile stands apart from the other settings, since it turns wallets on.
const WalletSettingsFile = "wallet.yaml"

const walletPath = "/wallet"

// AddIssuer adds a PID provider. It serves its status lists under statusBase, unless that is "".
func (f *Federation) AddIssuer(country eidas.Country, statusBase string) error {
	ca, caErr := f.Key(string(country)+"-pid-ca", keys.P256)
	signer, signerErr := f.Key(string(country)+"-pid", keys.P256)
	if err := cmp.Or(caErr, signerErr); err != nil {
		return err
	}
	if statusBase != "" {
		statusBase += "/status/" + string(country)
	}
	issuer, err := NewIssuer(country, statusBase, ca, signer)
	f.Issuers = append(f.Issuers, issuer)
	return err
}

// AddUsualIssuers gives wallets to XW, which has no node, and to XG, which has one.
func (f *Federation) AddUsualIssuers(statusBase string) error {
	return cmp.Or(f.AddIssuer("XW", statusBase), f.AddIssuer("XG", statusBase))
}

// RouteStatusLists serves each issuer's lists.
func (f *Federation) RouteStatusLists(routes *http.ServeMux) {
	for _, issuer := range f.Issuers {
		routes.Handle("GET /status/"+string(issuer.Country)+"/", issuer)
	}
}

func (f *Federation) walletDocuments() map[string]func() ([]byte, error) {
	if f.Issuers == nil {
		return nil
	}
	settings := "# What a connector needs for the mock wallet. Merge it into its configuration.\n" +
		"# It needs wallet.access too, which connector init --wallet makes.\n" +
		"wallet:\n  link: " + f.BaseURL + walletPath + "\n  providers:\n"
	documents := map[string]func() ([]byte, error){
		WalletSettingsFile: func() ([]byte, error) { return []byte(settings), nil },
	}
	for _, issuer := range f.Issuers {
		name := issuer.Name()
		settings += fmt.Sprintf("    %s: {country: %s, trust: %[1]s.crt, level: eidas-nf-high}\n", name, issuer.Country)
		documents[name+".crt"] = func() ([]byte, error) { return issuer.CA.CertificatePEM(), nil }
	}
	return documents
}

// walletApp is a wallet in a web page.
type walletApp struct {
	*Federation
	// connector is the base URL of the only verifier that it calls.
	connector string
	line      *Browser
}

// open reads the request again at each step, so the app keeps no state.
func (a walletApp) open(r *http.Request) (WalletRequest, *Issuer, error) {
	if !strings.HasPrefix(r.URL.Query().Get("request_uri"), a.connector+"/") {
		return WalletRequest{}, nil, errors.New("the link's request_uri is not under " + a.connector)
	}
	request, err := OpenWalletLink(r.Context(), a.line, r.URL.String())
	if err != nil {
		return request, nil, err
	}
	at := slices.IndexFunc(a.Issuers, request.Trusts)
	if at < 0 || !strings.HasPrefix(request.ResponseURI, a.connector+"/") {
		return request, nil, errors.New("the request trusts none of the mock issuers, or is to be answered elsewhere")
	}
	return request, a.Issuers[at], nil
}

func (a walletApp) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	r.Body = http.MaxBytesReader(w, r.Body, 1<<20)
	request, issuer, err := a.open(r)
	if err != nil {
		view{Status: http.StatusBadRequest, Title: "The wallet refuses the request", Lead: err.Error()}.write(w)
		return
	}
	if r.Method != http.MethodPost {
		walletChoices(request, issuer, r.URL.String()).write(w)
		return
	}
	answer, err := a.answer(request, issuer, r)
	switch {
	case err != nil:
		view{Status: http.StatusBadRequest, Title: "The wallet can't answer", Lead: err.Error()}.write(w)
	case answer.RedirectURI == "":
		page := walletChoices(request, issuer, r.URL.String())
		page.Alert = fmt.Sprintf(
			"The connector refused the response, with status %d: %s", answer.Status, answer.Description,
		)
		page.write(w)
	default:
		http.Redirect(w, r, answer.RedirectURI, http.StatusSeeOther)
	}
}

func walletChoices(request WalletRequest, issuer *Issuer, address string) view {
	faults := choice{"fault", "Fault", []field{{Label: "None"}}}
	for _, fault := range WalletFaults {
		if !fault.NeedsStatus || issuer.StatusURL != "" {
			only := map[string]string{SDJWT: " (SD-JWT VC)", Mdoc: " (mdoc)"}[fault.Format]
			faults.Options = append(faults.Options, field{Value: fault.Name, Label: fault.About + only})
		}
	}
	formats := []field{{Value: SDJWT, Label: "SD-JWT VC"}, {Value: Mdoc, Label: "ISO mdoc"}}
	page := view{
		Title:    "Mock wallet of " + string(issuer.Country),
		Lead:     "Share a fictional identity. The service asks for: " + strings.Join(request.Asked(SDJWT), ", ") + ".",
		Action:   address,
		Choices:  []choice{{"format", "Format", formats}},
		More:     "Pick a fault",
		Folded:   []choice{faults},
		Failures: []field{{"persona", "denied", "Share nothing"}},
	}
	for i, holder := range Holders(issuer.Country) {
		page.Buttons = append(page.Buttons, field{"persona", strconv.Itoa(i), holder.Label})
	}
	return page
}

func (a walletApp) answer(request WalletRequest, issuer *Issuer, r *http.Request) (WalletAnswer, error) {
	holders := Holders(issuer.Country)
	index, err := strconv.Atoi(r.PostFormValue("persona"))
	if err != nil || index < 0 || index >= len(holders) {
		return request.Post(r.Context(), a.line, url.Values{"error": {"access_denied"}, "state": {request.State}})
	}
	showing, err := issuer.Show(request, cmp.Or(r.PostFormValue("format"), SDJWT), holders[index].Claims)
	if fault := r.PostFormValue("fault"); err == nil && fault != "" {
		err = issuer.Spoil(showing, fault)
	}
	if err != nil {
		return WalletAnswer{}, err
	}
	var sent []field
	claims := flattened(showing.Claims)
	for _, name := range slices.Sorted(maps.Keys(claims)) {
		sent = append(sent, field{Name: name, Value: claims.Text(name)})
	}
	a.Journal.noteSent(r, sent)
	return showing.Send(r.Context(), a.line)
}
