package integration

import (
	"testing"
	"time"
)

func TestNoPageOutlastsTheLogin(t *testing.T) {
	short := []string{"LIMITS_LOGIN_TIME=3m"}
	// Each login spends two of its three minutes abroad.
	returned := func(v *visit) *visit {
		v.ahead.Store(int64(2 * time.Minute))
		return v.answer()
	}
	tooLate := func(v *visit) {
		v.ahead.Store(int64(3*time.Minute + time.Second))
		page := v.page
		v.open(page.URL.String()).wantDeadEnd("timed out")
		v.page = page
		v.press("action", "accept").wantDeadEnd("timed out")
	}
	t.Run("consent", func(t *testing.T) {
		tooLate(returned(withBindings(t, setup{env: short}).visit().begin().choose("XA")))
	})
	t.Run("a signature", func(t *testing.T) {
		tooLate(returned(newRig(t, setup{env: short, sp: signs}).visit().begin(mustShow).choose("XA")))
	})
	t.Run("a matching attribute", func(t *testing.T) {
		// The matching service's clock can't be moved, so this login spends its time on the page.
		tooLate(withMatcher(t, setup{env: short, config: asksForMore}, alfaRow+namesakeRow).visit().logIn())
	})
}

func TestTypingAgainGivesNoMoreTime(t *testing.T) {
	m := withMatcher(t, setup{env: []string{"BINDING_SOURCE=matching", "BINDING_MATCHING_SERVICE=" + matcherID}}, alfaRow)
	v := m.visit().logIn()
	m.ahead.Store(int64(4 * time.Minute))
	v.enter("x")
	m.ahead.Store(int64(6 * time.Minute))
	v.press("action", "decline").wantDeadEnd("timed out")
}
