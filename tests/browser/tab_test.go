package browser

import (
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/go-rod/rod"
	"github.com/go-rod/rod/lib/input"
	"github.com/go-rod/rod/lib/launcher"
	"github.com/go-rod/rod/lib/proto"

	"example.org/eidas-connector/internal/lab/testenv"
)

// tab is a page in a Chromium of its own. It fails the test on a violation of the
// content policy, an error in a script, or a request to anyone but the three sites.
type tab struct {
	*rod.Page
	sites
	t       *testing.T
	scripts bool
}

func open(t *testing.T, s sites, width int, scripts bool) *tab {
	// The resolver rule keeps Chromium's own background requests on this machine.
	launch := launcher.New().Bin(testenv.Program(t, "chromium", "chromium")).Leakless(false).NoSandbox(os.Geteuid() == 0).
		Set("disable-component-update").Set("disable-quic").Set("no-proxy-server").Set("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.*")
	browser := rod.New().ControlURL(launch.MustLaunch()).NoDefaultDevice().MustConnect()
	t.Cleanup(func() { browser.MustClose(); launch.Cleanup() })
	b := &tab{browser.MustPage().Timeout(2*time.Minute).MustSetViewport(width, 800, 1, false), s, t, scripts}
	testenv.OK(t, proto.EmulationSetScriptExecutionDisabled{Value: !scripts}.Call(b))

	var lock sync.Mutex
	var faults []string
	note := func(fault string) { lock.Lock(); defer lock.Unlock(); faults = append(faults, fault) }
	go b.EachEvent(func(e *proto.LogEntryAdded) {
		if e.Entry.Source == proto.LogLogEntrySourceSecurity {
			note(e.Entry.Text)
		}
	}, func(e *proto.RuntimeExceptionThrown) {
		note(e.ExceptionDetails.Text)
	}, func(e *proto.NetworkRequestWillBeSent) {
		if target := e.Request.URL; strings.HasPrefix(e.DocumentURL, s.connector) && !strings.HasPrefix(target, s.connector) && !strings.HasPrefix(target, "data:") {
			note("a request to " + target)
		}
	})()
	t.Cleanup(func() {
		lock.Lock()
		defer lock.Unlock()
		if faults != nil {
			t.Errorf("the browser saw %q", faults)
		}
	})
	return b
}

// run works with scripts off too, and gives "" while a page is being left.
func (b *tab) run(expression string) string {
	result, err := proto.RuntimeEvaluate{Expression: expression, ReturnByValue: true, AwaitPromise: true}.Call(b)
	if err != nil {
		return ""
	}
	if result.ExceptionDetails != nil {
		return "failed: " + result.ExceptionDetails.Exception.Description
	}
	return result.Result.Value.Str()
}

func (b *tab) await(title string) *tab {
	b.t.Helper()
	testenv.Eventually(b.t, "the page is "+title, func() bool { return strings.HasPrefix(b.run(`document.readyState + document.title`), "complete"+title) })
	return b
}

func (b *tab) text() string { return b.run("document.body.innerText") }

// tabTo presses Tab until the focus is on what the selector names.
func (b *tab) tabTo(selector string) *tab {
	b.t.Helper()
	for range 60 {
		if b.run("String(document.activeElement.matches(`"+selector+"`))") == "true" {
			return b
		}
		b.Keyboard.MustType(input.Tab)
	}
	b.t.Fatalf("the keyboard can't reach %s in:\n%s", selector, b.text())
	return b
}

func (b *tab) press(selector string) *tab {
	b.t.Helper()
	b.tabTo(selector).Keyboard.MustType(input.Enter)
	return b
}

// handOver presses Continue where no script does.
func (b *tab) handOver(title string) *tab {
	b.t.Helper()
	if !b.scripts {
		b.await(title).press("button")
	}
	return b
}

// inspect holds a page of the connector against the limits on width, weight and
// accessibility. With SCREENSHOTS set to a folder, it leaves a picture there.
func (b *tab) inspect(name string) *tab {
	b.t.Helper()
	if got := b.run(`String(document.documentElement.scrollWidth <= innerWidth)`); got != "true" {
		b.t.Errorf("%s scrolls sideways", name)
	}
	if got := b.run(`String(performance.getEntries().reduce((sum, entry) => sum + (entry.decodedBodySize ?? 0), 0) < 100000)`); got != "true" {
		b.t.Errorf("%s is over 100 kB", name)
	}
	if folder := os.Getenv("SCREENSHOTS"); folder != "" {
		b.MustScreenshotFullPage(filepath.Join(folder, strings.ReplaceAll(b.t.Name(), "/", "-")+"-"+name+".png"))
	}
	if violations := b.violations(); violations != "[]" {
		b.t.Errorf("axe-core finds in %s: %s", name, violations)
	}
	return b
}

func (b *tab) violations() string {
	if !b.scripts { // axe-core needs timers. The page's own scripts have had their chance.
		testenv.OK(b.t, proto.EmulationSetScriptExecutionDisabled{}.Call(b))
		defer func() { testenv.OK(b.t, proto.EmulationSetScriptExecutionDisabled{Value: true}.Call(b)) }()
	}
	b.run(string(testenv.Read(b.t, axeCore(b.t))))
	return b.run(`axe.run({runOnly: ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"]})
		.then(result => JSON.stringify(result.violations.map(v => [v.id, v.nodes.map(node => node.html)])))`)
}

func axeCore(t *testing.T) string {
	path := os.Getenv("AXE_CORE")
	if path == "" {
		testenv.Missing(t, "axe.min.js from the npm package axe-core, in the file named by AXE_CORE")
	}
	return path
}
