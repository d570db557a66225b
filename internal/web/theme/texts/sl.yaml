# Model-translated from en.yaml. No native speaker has reviewed it.
site_name: Tuja e-identiteta
language: Jezik
accessibility: Izjava o dostopnosti
privacy: Kako se uporabljajo vaši osebni podatki
operated_by: "Upravljavec te storitve za prijavo: {operator}."
logging_in_to: Prijavljate se v storitev
signing_for: Za podpis prosi
message_from_service: Sporočilo storitve
cancel: Prekliči
return_to_service: Nazaj na storitev

choose_title: Izberite svojo državo
choose_lead: Izberite državo, ki je izdala vašo e-identiteto.
choose_lead_signing: Pred podpisom se najprej identificirajte. Izberite državo, ki je izdala vašo e-identiteto.
ping: To je preizkus povezave. Nihče ne bo prijavljen.
search: Poiščite državo
no_match: Nobena država ne ustreza iskanju.
last_used: Nazadnje uporabljeno
no_countries: Trenutno ni na voljo nobena država.
declined: Te države ni mogoče uporabiti za to prijavo.
fell_short: "Izbrana država ({country}) vas ni mogla identificirati na ravni zanesljivosti, ki jo zahteva ta storitev. Poskusite z drugo e-identiteto ali se vrnite na storitev."
gave_up: "Preklicali ste postopek v izbrani državi ({country}). Izberite znova ali se vrnite na storitev."
pending: "Preverjanje vaše identitete v izbrani državi ({country}) še poteka. Vrnite se, ko bo končano, ali poskusite z drugo e-identiteto."
level_too_low: Ne ponuja ravni zanesljivosti, ki jo zahteva ta storitev
not_served: Ni na voljo za to storitev
out_of_order: Trenutno ni na voljo
test_country: Testna država

register_in: "Še nimate e-identitete? Registrirajte se ({country})"
provider_title: Izberite ponudnika identitete
provider_lead: "Ti ponudniki v izbrani državi ({country}) vas lahko identificirajo za to storitev."
provider_log_in: Prijava
provider_register: Registracija
other_country: Izberi drugo državo

method_title: Kako se želite identificirati?
method_lead: "Izbrana država ({country}) ponuja dva načina. Če ste to storitev že uporabljali, izberite isti način kot takrat."
method_eid: Nacionalna e-identiteta
method_wallet: Evropska denarnica za digitalno identiteto
wallet_warning: Če uporabite denarnico, vas lahko storitev obravnava kot novega uporabnika in morda ne najde računa, ki ga uporabljate z nacionalno e-identiteto.
wallet_title: Odprite svojo denarnico za identiteto
wallet_lead: Aplikacija denarnice prikaže, za katere podatke prosi storitev, in tam se odločite. Nato se vrnete v ta brskalnik.
wallet_open: Odpri denarnico
wallet_same_device: Če se nič ne odpre, začnite znova na strani storitve v napravi, v kateri imate aplikacijo denarnice.
wallet_retry: Brskalnik ni prejel odgovora denarnice. Znova pritisnite gumb, da odprete aplikacijo denarnice v tej napravi.
wallet_other_way: Izberi drug način
wallet_declined: Vaša denarnica ni posredovala nobenih podatkov. Poskusite znova ali izberite drug način.
wallet_no_number: Vaša denarnica ni posredovala osebne identifikacijske številke, zato vas storitev ne more ločiti od drugih oseb z enakim imenom. Namesto nje uporabite nacionalno e-identiteto.
wallet_incomplete: Storitev potrebuje vaše ime in priimek v latinici ter celoten datum rojstva, denarnica pa ni posredovala vseh teh podatkov. Namesto nje uporabite nacionalno e-identiteto.
wallet_other_country: Identiteta v vaši denarnici ni iz države, ki ste jo izbrali. Izberite državo, ki jo je izdala.
wallet_revoked: Identiteta v vaši denarnici ni več veljavna. Obrnite se na organ, ki jo je izdal, ali uporabite nacionalno e-identiteto.
wallet_unchecked: Nismo mogli preveriti, ali je identiteta v vaši denarnici veljavna. Poskusite pozneje ali uporabite nacionalno e-identiteto.

identified_as: Potrjena identiteta
consent_title: Želite posredovati svojo švedsko identifikacijsko številko?
consent_lead: Vaša e-identiteta je povezana s švedsko osebno identifikacijsko številko ali koordinacijsko številko. Storitev prosi za to številko.
consent_optional: Če je ne posredujete, boste nadaljevali brez nje.
consent_required: Storitev to številko zahteva. Če je ne posredujete, ne morete nadaljevati.
consent_accept: Posreduj številko
consent_decline: Ne posreduj

number_title: Ali imate švedsko identifikacijsko številko?
number_lead: Storitev prosi zanjo. Če jo vnesete, se podatki iz vaše e-identitete pošljejo v švedski register. Če se podatki ujemajo, se številka poveže z vašo e-identiteto in posreduje storitvi.
number_label: Osebna identifikacijska številka ali koordinacijska številka (LLLLMMDD-NNNN)
number_accept: Poveži in posreduj številko
number_decline: Nadaljuj brez številke
not_a_number: Številka ni veljavna. Preverite števke.
number_not_bound: Številke ni bilo mogoče povezati z vašo e-identiteto. Na voljo imate tri poskuse na dan.

attribute_title: Pomagajte storitvi, da vas najde
attribute_lead: Storitev potrebuje še en podatek, da vas prepozna med svojimi uporabniki.
attribute_decline: Tega podatka nimam

sign_title: Preglejte in podpišite
sign_lead: Pred podpisom preberite to besedilo.
sign_lead_no_message: Podpisali boste to, kar vam je prikazala storitev.
sign_documents: "Dokumenti za podpis: {count}"
sign_accept: Podpiši
sign_decline: Ne podpiši

to_country: "Preusmerjamo vas v izbrano državo ({country})"
to_service: Preusmerjamo vas nazaj na storitev
hand_over_lead: Če se nič ne zgodi, pritisnite Nadaljuj.
continue: Nadaljuj

bad_request_title: Prijave ni mogoče začeti
bad_request_advice: V zahtevi je napaka. Če se to ponovi, se obrnite na storitev, s katere ste prišli.
no_login_title: Ta prijava je končana
no_login_advice: Prijava je že zaključena ali pa je čas zanjo potekel. Vrnite se na storitev in začnite znova. Ves čas uporabljajte isti brskalnik z omogočenimi piškotki.
failed_title: Prijava ni uspela
failed_signing_title: Nič ni bilo podpisano
failed_advice: Vrnite se na storitev in poskusite znova.
another_person_advice: Storitev je pričakovala drugo osebo. Poskusite znova z e-identiteto, ki ste jo uporabili tam.
not_identified_advice: Vaša država ni mogla potrditi vaše identitete. Poskusite znova. Če spet ne uspe, se obrnite na izdajatelja svoje e-identitete.
not_shared_advice: Podatki, ki jih storitev potrebuje, niso bili posredovani. Začnite znova in dovolite njihovo posredovanje, ko vas vaša država prosi za to.
level_advice: Storitev zahteva višjo raven zanesljivosti, kot jo ponuja vaša e-identiteta ali vaša država. Poskusite z drugo e-identiteto ali ponudnika storitve vprašajte za drug način prijave.
country_advice: Te države trenutno ni mogoče uporabiti za to prijavo. Poskusite pozneje ali ponudnika storitve vprašajte za drug način prijave.
no_match_advice: Vaša identiteta je potrjena, vendar vas storitev ni mogla prepoznati med svojimi uporabniki. Obrnite se na ponudnika storitve.
number_advice: Storitev zahteva švedsko identifikacijsko številko, ki pa ni bila posredovana. Ponudnika storitve vprašajte za drug način prijave.
unavailable_title: Prijava trenutno ni na voljo
unavailable_advice: Počakajte trenutek in poskusite znova.
not_found_title: Ta stran ne obstaja
not_found_advice: Za prijavo začnite pri storitvi, ki jo želite uporabiti.
contact_service: "Pomoč pri svoji zadevi dobite tukaj: {service}."
contact_operator: "Če napaka ne izgine, pišite na naslov {address} in navedite referenčno oznako."
details: Tehnične podrobnosti
reference: Referenčna oznaka
