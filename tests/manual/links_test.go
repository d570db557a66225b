// Package manual holds the docs against the product: their links, their messages and their walkthroughs.
package manual

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"example.org/eidas-connector/internal/lab/testenv"
)

var (
	root = testenv.Must(filepath.Abs("../.."))

	codeBlock = regexp.MustCompile("(?ms)^```.*?^```$")
	link      = regexp.MustCompile(`\]\(([^)\s]+)\)`)
	heading   = regexp.MustCompile(`(?m)^#+ (.*)$`)
	notInSlug = regexp.MustCompile(`[^\pL\pN_ -]`)
)

// files returns the repository's files that have one of the endings.
func files(t *testing.T, endings ...string) (paths []string) {
	testenv.OK(t, filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && path != root && entry.IsDir() && (strings.HasPrefix(entry.Name(), ".") || entry.Name() == "node_modules") {
			return fs.SkipDir
		}
		if slices.Contains(endings, filepath.Ext(path)) {
			paths = append(paths, path)
		}
		return err
	}))
	return paths
}

func prose(t *testing.T, page string) string {
	return codeBlock.ReplaceAllString(string(testenv.Read(t, page)), "")
}

// anchors are made as GitHub makes them.
func anchors(t *testing.T, page string) (slugs []string) {
	for _, found := range heading.FindAllStringSubmatch(prose(t, page), -1) {
		slugs = append(slugs, strings.ReplaceAll(notInSlug.ReplaceAllString(strings.ToLower(found[1]), ""), " ", "-"))
	}
	return slugs
}

func TestEveryLinkLeadsSomewhereAndEveryPageHasOne(t *testing.T) {
	pages, linked := files(t, ".md"), map[string]bool{filepath.Join(root, "README.md"): true}
	for _, page := range pages {
		for _, found := range link.FindAllStringSubmatch(prose(t, page), -1) {
			path, anchor, _ := strings.Cut(found[1], "#")
			if strings.Contains(path, "://") {
				continue // no test leaves this machine
			}
			target := page
			if path != "" {
				target = filepath.Join(filepath.Dir(page), path)
				linked[target] = true
			}
			if _, err := os.Stat(target); err != nil || anchor != "" && !slices.Contains(anchors(t, target), anchor) {
				t.Errorf("%s links to %s, which does not exist", page, found[1])
			}
		}
	}
	for _, page := range pages {
		if !linked[page] {
			t.Errorf("no page links to %s", page)
		}
	}
}

func TestEveryPageThatTheSourceNamesExists(t *testing.T) {
	for _, file := range files(t, ".go", ".yaml", ".tpl", ".txt", ".mjs") {
		for _, page := range regexp.MustCompile(`\bdocs/[\w/-]+\.md`).FindAllString(string(testenv.Read(t, file)), -1) {
			if _, err := os.Stat(filepath.Join(root, page)); err != nil {
				t.Errorf("%s names %s, which does not exist", file, page)
			}
		}
	}
}

func TestEveryMessageUnderTroubleshootingIsOneOfOurs(t *testing.T) {
	var source strings.Builder
	for _, file := range files(t, ".go") {
		if !strings.HasSuffix(file, "_test.go") && !strings.Contains(file, "/lab/") {
			source.Write(testenv.Read(t, file))
		}
	}
	rows := regexp.MustCompile("(?m)^\\| `(.*?)` \\|").FindAllStringSubmatch(prose(t, filepath.Join(root, "docs/troubleshooting.md")), -1)
	if rows == nil {
		t.Error("the page has no messages")
	}
	for _, row := range rows {
		if !strings.Contains(source.String(), `"`+row[1]) {
			t.Errorf("no message starts with %q", row[1])
		}
	}
}
