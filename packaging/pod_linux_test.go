package packaging

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	apps "k8s.io/api/apps/v1"
	core "k8s.io/api/core/v1"
	networking "k8s.io/api/networking/v1"
	"k8s.io/apimachinery/pkg/runtime"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/config"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/saml/xmltree"
)

// cluster does a kubelet's work for one pod, under a folder and on loopback.
type cluster struct {
	t       *testing.T
	objects []runtime.Object
	secrets map[string]map[string]string
	root    string
	ports   map[string]string // the loopback address, by the container port's name
}

func (c *cluster) mount(pod core.PodSpec) {
	for _, mount := range pod.Containers[0].VolumeMounts {
		volume, folder := pod.Volumes[slices.IndexFunc(pod.Volumes, func(v core.Volume) bool { return v.Name == mount.Name })], c.root+mount.MountPath
		testenv.OK(c.t, os.MkdirAll(folder, 0o700))
		if volume.Secret != nil {
			for name, content := range c.secrets[volume.Secret.SecretName] {
				at := slices.IndexFunc(volume.Secret.Items, func(item core.KeyToPath) bool { return item.Key == name })
				if volume.Secret.Items == nil {
					testenv.Write(c.t, folder, name, content)
				} else if at >= 0 {
					testenv.Write(c.t, folder, volume.Secret.Items[at].Path, content)
				}
			}
		}
		for _, source := range all[*core.ConfigMap](c.objects) {
			if volume.ConfigMap != nil && volume.ConfigMap.Name == source.Name {
				for _, item := range volume.ConfigMap.Items {
					testenv.Write(c.t, folder, item.Path, source.Data[item.Key])
				}
				for name, content := range source.Data {
					if volume.ConfigMap.Items == nil {
						testenv.Write(c.t, folder, name, content)
					}
				}
			}
		}
	}
}

func (c *cluster) environment(container core.Container) (env []string) {
	for _, from := range container.EnvFrom {
		for name, value := range c.secrets[from.SecretRef.Name] {
			env = append(env, name+"="+value)
		}
	}
	for _, variable := range container.Env {
		if from := variable.ValueFrom; from != nil {
			variable.Value = c.secrets[from.SecretKeyRef.Name][from.SecretKeyRef.Key]
		}
		env = append(env, variable.Name+"="+variable.Value)
	}
	return env
}

func (c *cluster) start(program string, pod core.PodSpec) *config.Config {
	c.mount(pod)
	container := pod.Containers[0]
	env := c.environment(container)
	settings := testenv.Must(config.Load(c.root+container.Args[len(container.Args)-1], env))
	variables := map[string]string{settings.Listen: "CONNECTOR_LISTEN", settings.AdminListen: "CONNECTOR_ADMIN_LISTEN"}
	for _, port := range container.Ports {
		c.ports[port.Name] = testenv.FreeAddress(c.t)
		env = append(env, variables[fmt.Sprint(":", port.ContainerPort)]+"="+c.ports[port.Name])
	}
	c.run(program, container, env)
	for _, probe := range []*core.Probe{container.StartupProbe, container.LivenessProbe, container.ReadinessProbe} {
		c.await(program, "http://"+c.ports[probe.HTTPGet.Port.StrVal]+probe.HTTPGet.Path)
	}
	return settings
}

func (c *cluster) run(program string, container core.Container, env []string) {
	args := slices.Clone(container.Args)
	args[len(args)-1] = c.root + args[len(args)-1]
	server := exec.CommandContext(c.t.Context(), program, args...)
	server.Env, server.Stderr = env, c.t.Output()
	testenv.OK(c.t, server.Start())
	c.t.Cleanup(func() { _ = server.Wait() })
}

func (c *cluster) await(program, probe string) {
	testenv.Eventually(c.t, probe+" passes", func() bool { return exec.CommandContext(c.t.Context(), program, "probe", probe).Run() == nil })
}

// service returns the address behind a Service's name and port.
func (c *cluster) service(hostAndPort string) string {
	for _, service := range all[*core.Service](c.objects) {
		port := service.Spec.Ports[0]
		if hostAndPort == fmt.Sprint(service.Name, ":", port.Port) || hostAndPort == service.Name+":"+port.Name {
			return c.ports[port.TargetPort.StrVal]
		}
	}
	c.t.Fatalf("no Service is %s", hostAndPort)
	return ""
}

// network plays the ingress and the peers' hosts. Nothing leaves loopback.
type network struct {
	*cluster
	peers map[string]http.Handler
}

func (n network) RoundTrip(request *http.Request) (*http.Response, error) {
	inner := request.Clone(request.Context())
	if peer := n.peers[request.URL.Host]; peer != nil {
		answer := httptest.NewRecorder()
		peer.ServeHTTP(answer, inner)
		response := answer.Result()
		response.Request = request
		return response, nil
	}
	inner.URL.Scheme, inner.URL.Host = "http", n.ports["http"]
	for _, ingress := range all[*networking.Ingress](n.objects) {
		rule := ingress.Spec.Rules[0]
		route := rule.HTTP.Paths[0]
		if rule.Host != request.URL.Host || !strings.HasPrefix(request.URL.Path, route.Path) {
			return nil, fmt.Errorf("the Ingress has no rule for %s", request.URL)
		}
		inner.URL.Host = n.service(route.Backend.Service.Name + ":" + route.Backend.Service.Port.Name)
	}
	response, err := (&http.Transport{DisableKeepAlives: true}).RoundTrip(inner)
	if err == nil {
		response.Request = request
	}
	return response, err
}

// newSecrets returns what an operator creates before installing.
func newSecrets(t *testing.T, program string) map[string]map[string]string {
	folder := t.TempDir()
	testenv.Run(t, program, "init", folder, "--base-url", "https://connector.example.se", "--wallet")
	testenv.Run(t, testenv.Program(t, "openssl", "openssl"), "pkcs12", "-export", "-passout", "pass:secret",
		"-in", folder+"/keys/idp.crt", "-inkey", folder+"/keys/idp.key", "-out", folder+"/keys/idp.p12")
	secrets := map[string]map[string]string{"connector-keys": {}, "connector-redis": {}, "connector-passwords": {"idp": "secret"}}
	for _, path := range testenv.Must(filepath.Glob(folder + "/keys/*")) {
		secrets["connector-keys"][filepath.Base(path)] = string(testenv.Read(t, path))
	}
	for _, variable := range testenv.StartRedis(t, "single").Variables() {
		name, value, _ := strings.Cut(variable, "=")
		secrets["connector-redis"][name] = value
	}
	return secrets
}

func TestTheRealProgramLogsAUserInOnWhatEachValueSetRenders(t *testing.T) {
	program := install(t)
	secrets := newSecrets(t, program)
	sp := testenv.Must(mock.NewServiceProvider("https://sp.invalid", testenv.Key(keys.RSA2048, "SP")))
	state := mock.NewMemberState("XA", "https://xa.invalid", testenv.Key(keys.P256, "XA"), eidas.Level{Assurance: eidas.High, Notified: true})
	peers := testenv.Write(t, t.TempDir(), "peers.json", testenv.Must(json.Marshal(map[string]map[string]string{"files": {
		"metadata/service-providers/sp.xml": string(xmltree.Marshal(sp.Metadata())), "metadata/countries/XA.xml": string(xmltree.Marshal(state.Metadata())),
	}})))
	valueSets(t, func(t *testing.T, values string) {
		c := &cluster{t, render(t, "-f", values, "-f", peers), secrets, t.TempDir(), map[string]string{}}
		settings := c.start(program, all[*apps.Deployment](c.objects)[0].Spec.Template.Spec)

		helmTest := slices.Clone(all[*core.Pod](c.objects)[0].Spec.Containers[0].Args)
		for i, arg := range helmTest {
			if host := testenv.Must(url.Parse(arg)).Host; host != "" {
				helmTest[i] = strings.Replace(arg, host, c.service(host), 1)
			}
		}
		testenv.Run(t, program, helmTest...)
		if exec.CommandContext(t.Context(), program, "probe", helmTest[1]+"/missing").Run() == nil {
			t.Error("probe passes a missing page")
		}

		browser := mock.NewBrowser()
		browser.Client.Transport = network{c, map[string]http.Handler{"sp.invalid": sp.Handler(), "xa.invalid": state.Handler()}}
		testenv.OK(t, sp.Trust([]byte(testenv.Must(browser.Get(t.Context(), settings.BaseURL+"/metadata/idp.xml")).Body)))
		testenv.OK(t, state.Trust([]byte(testenv.Must(browser.Get(t.Context(), settings.BaseURL+"/metadata/sp")).Body)))
		page := testenv.Must(browser.Get(t.Context(), "https://sp.invalid/"))
		page = testenv.Must(testenv.Must(page.Press(t.Context(), "level", "eidas-nf-sub")).Click(t.Context(),
			mock.Button{Name: "country", Value: "XA"}, mock.Button{Name: "persona", Value: "0"}))
		testenv.Contains(t, page.Body, "XA:1234567890")
	})
}

func TestTheChartsMocksLogAUserIn(t *testing.T) {
	program, data, node, mocks := install(t), t.TempDir(), testenv.FreeAddress(t), testenv.FreeAddress(t)
	secrets := newSecrets(t, program)
	testenv.Run(t, program, "mock", "--prepare", "--config", testenv.Write(t, data, "mock.yaml", "data_dir: ."))
	secrets["connector-mock-keys"] = map[string]string{}
	for _, path := range testenv.Must(filepath.Glob(data + "/keys/*")) {
		secrets["connector-mock-keys"][filepath.Base(path)] = string(testenv.Read(t, path))
	}
	values := []string{"--set", "mock.enabled=true", "--set-file", "pridPolicy=" + data + "/prid-policy.yaml"}
	public := render(t, append(values, "--set", "ingress.enabled=true,config.base_url=https://connector.example.se,mock.baseURL=https://mock.example.se")...)
	if hosts := all[*networking.Ingress](public); len(hosts) != 2 || hosts[1].Spec.Rules[0].Host != "mock.example.se" {
		t.Errorf("got %v", hosts)
	}

	objects := render(t, append(values, "--set", "config.base_url=http://"+node+",mock.baseURL=http://"+mocks)...)
	server, peers := all[*apps.Deployment](objects)[0].Spec.Template, all[*apps.Deployment](objects)[1].Spec.Template
	wantRestricted(t, peers.ObjectMeta, peers.Spec)
	for _, object := range objects {
		if selector := podSelector(object); selector != nil && selects(selector, server.Labels) == selects(selector, peers.Labels) {
			t.Errorf("%T selects both kinds of pod, or neither", object)
		}
	}
	for i, pod := range []core.PodSpec{peers.Spec, server.Spec} {
		c := &cluster{t, objects, secrets, t.TempDir(), nil}
		c.mount(pod)
		container, admin := pod.Containers[0], testenv.FreeAddress(t)
		file := container.Args[len(container.Args)-1]
		onLoopback := strings.NewReplacer(":8090", mocks, ":8080", node, ":9090", admin)
		testenv.Write(t, c.root, file, onLoopback.Replace(string(testenv.Read(t, c.root+file))))
		c.run(program, container, nil)
		c.await(program, "http://"+[]string{mocks, admin}[i]+container.ReadinessProbe.HTTPGet.Path)
	}
	page := testenv.Must(testenv.Must(mock.NewBrowser().Get(t.Context(), "http://"+mocks)).Press(t.Context(), "level", "eidas-nf-sub"))
	page = testenv.Must(page.Click(t.Context(), mock.Button{Name: "country", Value: "XG"}, mock.Button{Name: "persona", Value: "0"}))
	testenv.Contains(t, page.Body, "XG:1234567890")
}

func TestTheChartTakesWhatInitWroteAsItIs(t *testing.T) {
	program, folder := install(t), t.TempDir()
	testenv.Run(t, program, "init", folder, "--base-url", "https://connector.example.se/idp")
	file, policy := folder+"/connector.yaml", "pridPolicy="+folder+"/prid-policy.yaml"
	pasted := "config:\n  " + strings.ReplaceAll(string(testenv.Read(t, file)), "\n", "\n  ")
	for name, args := range map[string][]string{
		"as a file": {"--set-file", "configFile=" + file},
		"pasted":    {"-f", testenv.Write(t, t.TempDir(), "values.yaml", pasted)},
	} {
		t.Run(name, func(t *testing.T) {
			objects := render(t, append(args, "--set-file", policy, "--set", "ingress.enabled=true")...)
			c := &cluster{t, objects, newSecrets(t, program), t.TempDir(), map[string]string{}}
			settings := c.start(program, all[*apps.Deployment](objects)[0].Spec.Template.Spec)
			if len(settings.National.Encryption) != 1 || settings.Listen != ":8080" || all[*networking.Ingress](objects)[0].Spec.Rules[0].Host != "connector.example.se" {
				t.Errorf("got %+v", settings)
			}
			testenv.Contains(t, string(testenv.Run(t, program, "check", "--config", c.root+"/etc/connector/connector.yaml")), "Own keys: 4 of 4")
		})
	}
	_, err := helm(t, "template", chart, "--set-file", "configFile="+file)
	testenv.Refused(t, err, "--set-file pridPolicy")

	notes := func(args ...string) string {
		return testenv.Must(helm(t, append([]string{"install", "node", chart, "--dry-run=client", "-f", chart + "/test-values.yaml",
			"--set-file", "configFile=" + file, "--set-file", policy}, args...)...))
	}
	const warning = "MOCK MEMBER STATES STAND BESIDE OTHERS"
	if strings.Contains(notes(), warning) {
		t.Error("a test environment of its own is warned of")
	}
	testenv.Contains(t, notes("--set", `files.metadata/countries/DK\.xml=x`), warning)
}

func TestTheChartServesOpenIDClientsAndRestartsNoPodForOne(t *testing.T) {
	program, folder := install(t), t.TempDir()
	deploy := func(names ...string) (*cluster, core.PodTemplateSpec) {
		args := []string{"-f", minimal}
		for _, name := range names {
			client := mock.Client{ID: name, RedirectURI: "https://rp.invalid", Signing: testenv.Key(keys.P256, name), Encryption: testenv.Key(keys.P256, name)}
			args = append(args, "--set-file", "openidClients."+name+`\.json=`+testenv.Write(t, folder, name, []byte(mock.JSON(client.Metadata()))))
		}
		objects := render(t, args...)
		return &cluster{t, objects, newSecrets(t, program), t.TempDir(), map[string]string{}}, all[*apps.Deployment](objects)[0].Spec.Template
	}
	_, before := deploy("tax")
	c, after := deploy("tax", "customs")
	if before.Annotations["checksum/config"] != after.Annotations["checksum/config"] {
		t.Error("a new client restarts the pods")
	}
	c.start(program, after.Spec)
	testenv.Contains(t, string(testenv.Run(t, program, "check", "--config", c.root+"/etc/connector/connector.yaml")), "OpenID clients: 2 of 2")
}

func TestTheChartTakesWallets(t *testing.T) {
	program := install(t)
	secrets := newSecrets(t, program)
	issuer := testenv.Must(mock.NewIssuer("NO", "", testenv.Key(keys.P256, "CA"), testenv.Key(keys.P256, "signer")))
	secrets["connector-keys"]["no-pid.crt"] = string(issuer.CA.CertificatePEM())
	// The example in values.yaml, without its comment marks.
	_, example, _ := strings.Cut(string(testenv.Read(t, chart+"/values.yaml")), "  # wallet:\n")
	example, _, _ = strings.Cut(example, "\n\n")
	values := testenv.Write(t, t.TempDir(), "values.yaml", "config:\n  wallet:\n"+strings.ReplaceAll(example, "# ", ""))
	c := &cluster{t, render(t, "-f", minimal, "-f", values), secrets, t.TempDir(), map[string]string{}}
	c.start(program, all[*apps.Deployment](c.objects)[0].Spec.Template.Spec)
	metrics := testenv.Must(mock.NewBrowser().Get(t.Context(), "http://"+c.ports["admin"]+"/metrics"))
	testenv.Contains(t, metrics.Body, `connector_pid_provider_up{country="NO",provider="no-pid"} 1`)
}
