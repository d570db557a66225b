package textfile

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"go.yaml.in/yaml/v3"
)

// ParseYAML returns the root node of the one document in text, or nil if it is
// empty. A second document is an error, where a plain decoder would ignore it.
func ParseYAML(text string) (root *yaml.Node, err error) {
	decoder := yaml.NewDecoder(strings.NewReader(text))
	for {
		var document yaml.Node
		if err := decoder.Decode(&document); errors.Is(err, io.EOF) {
			return root, nil
		} else if err != nil {
			return nil, ExplainYAML(text, err)
		}
		content := document.Content[0]
		switch {
		case content.Tag == "!!null":
		case root != nil:
			return nil, fmt.Errorf("line %d: a second YAML document, where one is expected", content.Line)
		default:
			root = content
		}
	}
}

// ExplainYAML returns the cause of a YAML error in plain words, if it is a common one.
func ExplainYAML(text string, err error) error {
	number := 0
	for line := range strings.Lines(text) {
		number++
		content := strings.TrimLeft(line, " \t")
		if strings.HasPrefix(content, "```") {
			return fmt.Errorf("line %d is a Markdown fence, which is not YAML: remove it", number)
		}
		if strings.Contains(line, ":\u00a0") || strings.HasPrefix(content, "\u00a0") {
			return fmt.Errorf("line %d has a no-break space, where YAML needs a plain one", number)
		}
		if strings.Contains(line[:len(line)-len(content)], "\t") && strings.TrimSpace(content) != "" &&
			content[0] != '#' {
			return fmt.Errorf("line %d is indented with a tab, and YAML allows only spaces", number)
		}
	}
	return fmt.Errorf("not valid YAML: %s", strings.TrimPrefix(err.Error(), "yaml: "))
}
