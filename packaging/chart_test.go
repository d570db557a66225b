package packaging

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	monitoring "github.com/prometheus-operator/prometheus-operator/pkg/apis/monitoring/v1"
	apps "k8s.io/api/apps/v1"
	core "k8s.io/api/core/v1"
	networking "k8s.io/api/networking/v1"
	policies "k8s.io/api/policy/v1"
	meta "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/labels"
	"k8s.io/apimachinery/pkg/runtime"
	"k8s.io/apimachinery/pkg/runtime/serializer"
	"k8s.io/client-go/kubernetes/scheme"
	security "k8s.io/pod-security-admission/api"
	"k8s.io/pod-security-admission/policy"

	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/ops/version"
)

const (
	chart   = "../charts/eidas-connector"
	minimal = chart + "/ci/minimal-values.yaml"
)

func helm(t *testing.T, args ...string) (string, error) {
	output, err := exec.CommandContext(t.Context(), "go", append([]string{"tool", "helm"}, args...)...).CombinedOutput()
	if err != nil {
		err = fmt.Errorf("%w: %s", err, output)
	}
	return string(output), err
}

// render decodes strictly: an unknown or repeated field is an error.
func render(t *testing.T, args ...string) (objects []runtime.Object) {
	t.Helper()
	known := runtime.NewScheme()
	testenv.OK(t, scheme.AddToScheme(known))
	testenv.OK(t, monitoring.AddToScheme(known))
	decoder := serializer.NewCodecFactory(known, serializer.EnableStrict).UniversalDeserializer()
	output, err := helm(t, append([]string{"template", "node", chart}, args...)...)
	testenv.OK(t, err)
	for _, document := range strings.Split("\n"+output, "\n---\n")[1:] {
		object, _, err := decoder.Decode([]byte(document), nil, nil)
		if err != nil {
			t.Fatalf("%v in\n%s", err, document)
		}
		objects = append(objects, object)
	}
	return objects
}

func all[T runtime.Object](objects []runtime.Object) (found []T) {
	for _, object := range objects {
		if typed, is := object.(T); is {
			found = append(found, typed)
		}
	}
	return found
}

func valueSets(t *testing.T, check func(t *testing.T, values string)) {
	for _, values := range testenv.Must(filepath.Glob(chart + "/ci/*.yaml")) {
		t.Run(filepath.Base(values), func(t *testing.T) { check(t, values) })
	}
}

func wantRestricted(t *testing.T, metadata meta.ObjectMeta, pod core.PodSpec) {
	evaluator := testenv.Must(policy.NewEvaluator(policy.DefaultChecks(), nil))
	restricted := security.LevelVersion{Level: security.LevelRestricted, Version: security.LatestVersion()}
	if verdict := policy.AggregateCheckResults(evaluator.EvaluatePod(restricted, &metadata, &pod)); !verdict.Allowed {
		t.Error(verdict.ForbiddenDetail())
	}
}

func TestEachValueSetLintsDecodesAndHangsTogether(t *testing.T) {
	testenv.Must(helm(t, "lint", "--strict", chart))
	kinds := map[string]bool{}
	valueSets(t, func(t *testing.T, values string) {
		testenv.Must(helm(t, "lint", "--strict", chart, "-f", values))
		objects := render(t, "-f", values)
		server, test := all[*apps.Deployment](objects)[0].Spec.Template, all[*core.Pod](objects)[0]
		testenv.Contains(t, server.Spec.Containers[0].Image, ":"+version.Number)

		wantRestricted(t, server.ObjectMeta, server.Spec)
		wantRestricted(t, test.ObjectMeta, test.Spec)
		for _, object := range objects {
			kinds[object.GetObjectKind().GroupVersionKind().Kind] = true
			if selector := podSelector(object); selector != nil && (!selects(selector, server.Labels) || selects(selector, test.Labels)) {
				t.Errorf("%T does not select the server's pods alone", object)
			}
		}
		for _, monitor := range all[*monitoring.ServiceMonitor](objects) {
			if !slices.ContainsFunc(all[*core.Service](objects), func(s *core.Service) bool {
				return selects(&monitor.Spec.Selector, s.Labels) && s.Spec.Ports[0].Name == monitor.Spec.Endpoints[0].Port
			}) {
				t.Error("the ServiceMonitor finds no port")
			}
		}
	})
	for kind := range strings.FieldsSeq("Ingress PodDisruptionBudget HorizontalPodAutoscaler NetworkPolicy ServiceMonitor PrometheusRule PersistentVolumeClaim") {
		if !kinds[kind] {
			t.Errorf("no value set renders a %s", kind)
		}
	}
}

func TestTheValuesInTheManualRender(t *testing.T) {
	_, values, _ := strings.Cut(string(testenv.Read(t, "../docs/operators/kubernetes.md")), "```yaml\n")
	values, _, _ = strings.Cut(values, "```")
	if spec := all[*apps.Deployment](render(t, "-f", minimal, "-f", testenv.Write(t, t.TempDir(), "values.yaml", values)))[0].Spec; *spec.Replicas != 3 {
		t.Errorf("got %d replicas", *spec.Replicas)
	}
}

func selects(selector *meta.LabelSelector, set labels.Set) bool {
	return testenv.Must(meta.LabelSelectorAsSelector(selector)).Matches(set)
}

func podSelector(object runtime.Object) *meta.LabelSelector {
	switch object := object.(type) {
	case *apps.Deployment:
		return object.Spec.Selector
	case *core.Service:
		return &meta.LabelSelector{MatchLabels: object.Spec.Selector}
	case *policies.PodDisruptionBudget:
		return object.Spec.Selector
	case *networking.NetworkPolicy:
		return &object.Spec.PodSelector
	}
	return nil
}

func TestValuesThatWouldLoseLoginsOrDataDoNotRender(t *testing.T) {
	const redis = "config: {store: {redis: {url: 'redis://redis'}}}\n"
	for values, cause := range map[string]string{
		"replicaCount: 2":                                                    "needs Redis",
		"autoscaling: {enabled: true}":                                       "needs Redis",
		"config: {binding: {file: b.csv}}":                                   "local bindings would vanish",
		"config: {binding: {source: matching}}":                              "local bindings would vanish",
		"mock: {enabled: true}":                                              "mock.baseURL is required",
		"config: {audit: {file: data/log}}":                                  "the audit file would vanish",
		"config: {audit: {file: data/../log}}\npersistence: {enabled: true}": "the audit file would vanish",
		redis + "replicaCount: 2\npersistence: {enabled: true}":              "ReadWriteMany",
		"config: {audit: {file: data/log}, store: {redis: {url: 'redis://r'}}}\nreplicaCount: 2\npersistence: {enabled: true, accessMode: ReadWriteMany}": "on stdout",

		"env: [{name: CONNECTOR_AUDIT_FILE, value: log}]":                    "use config",
		"config: {eidas: {countries: {NO: {skip_scoping: true}}}}":           "quotation marks",
		"config: {base_url: ''}":                                             "config.base_url is required",
		"config: {eidas: {metadata: []}}":                                    "config.eidas.metadata is required",
		"config: {data_dir: /tmp}":                                           "data_dir",
		"files: {keys/idp.key: x}":                                           "keys/idp.key",
		"openidClients: {tax: '{}'}":                                         "must end in .json",
		"openidClients: {tax.json: '{}'}\nfiles: {clients/other.json: '{}'}": "would hide",
		"config: {wallet: {providers: {no-pid: {country: NO}}}}":             "with quotation marks",
		"config: {wallet: {providers: {no: {country: DK}}}}":                 "choose one such as no-pid",
		"config: {wallet: {providers: {007: {country: DK}}}}":                "choose one such as no-pid",
		"replicas: 2": "replicas",
	} {
		_, err := helm(t, "template", chart, "-f", minimal, "-f", testenv.Write(t, t.TempDir(), "values.yaml", values))
		testenv.Refused(t, err, cause)
	}
}

func TestChangedConfigurationRestartsThePodsAndOnlyRedisLetsThemOverlap(t *testing.T) {
	seen := map[string]bool{}
	for _, change := range []string{"replicaCount=1", "config.log_level=debug", "pridPolicy=policy:", "files.a=b", "config.store.redis.url=redis://redis"} {
		spec := all[*apps.Deployment](render(t, "-f", minimal, "--set", change))[0].Spec
		sum := spec.Template.Annotations["checksum/config"]
		if seen[sum] || (spec.Strategy.Type == apps.RollingUpdateDeploymentStrategyType) != strings.Contains(change, "redis") {
			t.Errorf("%s gives the checksum %q and the strategy %s", change, sum, spec.Strategy.Type)
		}
		seen[sum] = true
	}
}
