//go:build unix

package manual

import (
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testenv"
)

// step finds a walkthrough's blocks. One of "sh" is run, and one of "text" has lines that must be in the latest output.
// A comment before a block says that it keeps running, or that a browser has opened an address and pressed some buttons.
var step = regexp.MustCompile("(?ms)^(?:<!-- ([^\n]*) -->\n)?```(sh|text)\n(.*?)^```$")

func follow(t *testing.T, text string) {
	mocks := testenv.FreeAddress(t)
	free := map[string]string{"8090": mocks}
	for _, port := range []string{"3000", "8080", "8091", "8443", "8800"} {
		free[port] = testenv.FreeAddress(t)
	}
	for port, address := range free {
		text = regexp.MustCompile(`\b`+port+`\b`).ReplaceAllString(text, strings.TrimPrefix(address, "127.0.0.1:"))
	}
	shell, checked := newTerminal(t, mocks), 0
	var output func() string
	for _, found := range step.FindAllStringSubmatch(text, -1) {
		comment, kind, content := found[1], found[2], found[3]
		visit, isInBrowser := strings.CutPrefix(comment, "browser: ")
		switch {
		case kind == "sh" && comment == "keeps running":
			output = shell.leaveRunning(content)
		case kind == "sh":
			output = shell.run(content)
		case isInBrowser:
			output = func() string { return browse(t, strings.Fields(visit)) }
			fallthrough
		default:
			for line := range strings.Lines(content) {
				checked++
				testenv.Eventually(t, "the reader sees "+line, func() bool { return strings.Contains(output(), strings.TrimSpace(line)) })
			}
		}
	}
	if checked == 0 {
		t.Error("the walkthrough shows no result")
	}
}

// browse takes an address, and then buttons as name=value.
func browse(t *testing.T, words []string) string {
	page := testenv.Must(mock.NewBrowser().Get(t.Context(), words[0]))
	for _, button := range words[1:] {
		name, value, _ := strings.Cut(button, "=")
		next, err := page.Press(t.Context(), name, value)
		if err == nil {
			page, err = next.Click(t.Context())
		}
		if err != nil {
			return err.Error() // the demo may not have the service's metadata yet
		}
	}
	return page.Body
}

func TestEachWalkthroughWorksAsWritten(t *testing.T) {
	page := func(t *testing.T, name string) string {
		return string(testenv.Read(t, filepath.Join(root, "docs", name)))
	}
	for _, reader := range []string{"operators", "testers", "contributors"} {
		t.Run(reader, func(t *testing.T) { follow(t, page(t, reader+"/README.md")) })
	}
	t.Run("services", func(t *testing.T) {
		testenv.NodeModule(t, "@node-saml/node-saml")
		testenv.Program(t, "openssl", "openssl")
		follow(t, page(t, "services/README.md"))
	})
	install := step.FindString(page(t, "services/README.md")) + "\n"
	t.Run("every scenario", func(t *testing.T) {
		testenv.Program(t, "openssl", "openssl")
		_, section, _ := strings.Cut(page(t, "testers/conformance.md"), "## A node that runs every scenario")
		follow(t, install+section)
	})
	t.Run("OpenID clients", func(t *testing.T) {
		testenv.NodeModule(t, "openid-client")
		testenv.Program(t, "openssl", "openssl")
		follow(t, install+page(t, "services/openid-connect.md"))
	})
}
