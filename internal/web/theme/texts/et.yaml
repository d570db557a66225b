# Model-translated from en.yaml. No native speaker has reviewed it.
site_name: Välisriigi eID
language: Keel
accessibility: Ligipääsetavuse teatis
privacy: Kuidas teie isikuandmeid kasutatakse
operated_by: "Selle sisselogimisteenuse haldaja: {operator}."
logging_in_to: Logite sisse teenusesse
signing_for: Allkirja küsib
message_from_service: Teenuse teade
cancel: Katkesta
return_to_service: Tagasi teenusesse

choose_title: Valige oma riik
choose_lead: Valige riik, mis on teie eID välja andnud.
choose_lead_signing: Allkirjastamiseks tuvastage esmalt oma isik. Valige riik, mis on teie eID välja andnud.
ping: See on ühenduse test. Kedagi ei logita sisse.
search: Otsi riiki
no_match: Teie otsingule ei vasta ükski riik.
last_used: Viimati kasutatud
no_countries: Ükski riik ei ole praegu saadaval.
declined: Seda riiki ei saa selleks sisselogimiseks kasutada.
fell_short: "Valitud riik ({country}) ei saanud teie isikut tuvastada teenuse nõutaval usaldusväärsuse tasemel. Proovige teist eID-d või minge tagasi teenusesse."
gave_up: "Katkestasite toimingu valitud riigis ({country}). Valige uuesti või minge tagasi teenusesse."
pending: "Teie isikusamasust alles kontrollitakse valitud riigis ({country}). Tulge tagasi, kui see on tehtud, või proovige teist eID-d."
level_too_low: Ei paku teenuse nõutavat usaldusväärsuse taset
not_served: Ei ole selle teenuse jaoks saadaval
out_of_order: Ei ole praegu saadaval
test_country: Testriik

register_in: "Kas teil pole veel eID-d? Registreeruge ({country})"
provider_title: Valige identiteediteenuse pakkuja
provider_lead: "Need valitud riigi ({country}) teenusepakkujad saavad teie isiku selle teenuse jaoks tuvastada."
provider_log_in: Logi sisse
provider_register: Registreeru
other_country: Vali teine riik

method_title: Kuidas soovite oma isikut tuvastada?
method_lead: "Valitud riik ({country}) pakub kahte viisi. Kui olete seda teenust varem kasutanud, valige sama viis mis siis."
method_eid: Riiklik eID
method_wallet: Euroopa digiidentiteedikukkur
wallet_warning: Kukru kasutamisel võib teenus pidada teid uueks kasutajaks ega pruugi leida kontot, mida kasutate oma riikliku eID-ga.
wallet_title: Avage oma digiidentiteedikukkur
wallet_lead: Kukrurakendus näitab, milliseid andmeid teenus küsib, ja otsuse teete seal. Seejärel naasete sellesse brauserisse.
wallet_open: Ava kukkur
wallet_same_device: Kui midagi ei avane, alustage teenusest uuesti seadmes, kus on teie kukrurakendus.
wallet_retry: Brauser ei saanud kukrult vastust. Kukrurakenduse avamiseks selles seadmes vajutage nuppu uuesti.
wallet_other_way: Vali teine viis
wallet_declined: Teie kukkur ei jaganud andmeid. Proovige uuesti või valige teine viis.
wallet_no_number: Teie kukkur ei edastanud isikukoodi, mistõttu ei saa teenus teid teistest samanimelistest eristada. Kasutage selle asemel oma riiklikku eID-d.
wallet_incomplete: Teenus vajab teie nime ladina tähtedega ja täielikku sünnikuupäeva, kuid teie kukrust jäi vähemalt üks neist saamata. Kasutage selle asemel oma riiklikku eID-d.
wallet_other_country: Teie kukrus olev identiteet pärineb muust riigist kui see, mille valisite. Valige riik, mis on selle välja andnud.
wallet_revoked: Teie kukrus olev identiteet ei kehti enam. Võtke ühendust selle välja andnud asutusega või kasutage oma riiklikku eID-d.
wallet_unchecked: Me ei saanud kontrollida, kas teie kukrus olev identiteet kehtib. Proovige hiljem uuesti või kasutage oma riiklikku eID-d.

identified_as: Tuvastatud isik
consent_title: Kas soovite jagada oma Rootsi isikunumbrit?
consent_lead: Teie eID on seotud Rootsi isikukoodi või koordineerimisnumbriga. Teenus küsib seda numbrit.
consent_optional: Kui te numbrit ei jaga, jätkate ilma selleta.
consent_required: Teenus nõuab seda numbrit. Kui te seda ei jaga, ei saa te jätkata.
consent_accept: Jaga numbrit
consent_decline: Ära jaga

number_title: Kas teil on Rootsi isikunumber?
number_lead: Teenus küsib seda. Kui selle sisestate, saadetakse teie eID-s olevad isikuandmed Rootsi registrisse. Kui andmed ühtivad, seotakse number teie eID-ga ja seda jagatakse teenusega.
number_label: Rootsi isikukood või koordineerimisnumber (AAAAKKPP-NNNN)
number_accept: Seo number ja jaga seda
number_decline: Jätka ilma numbrita
not_a_number: See number ei ole kehtiv. Kontrollige numbreid.
number_not_bound: Numbrit ei õnnestunud teie eID-ga siduda. Teil on ööpäevas kolm katset.

attribute_title: Aidake teenusel teid leida
attribute_lead: Teenus vajab veel üht üksikasja, et teha kindlaks, milline selle kasutajatest te olete.
attribute_decline: Mul ei ole seda

sign_title: Vaadake üle ja allkirjastage
sign_lead: Lugege see enne allkirjastamist läbi.
sign_lead_no_message: Hakkate allkirjastama seda, mida teenus teile näitas.
sign_documents: "Allkirjastatavaid dokumente: {count}"
sign_accept: Allkirjasta
sign_decline: Ära allkirjasta

to_country: "Teid suunatakse edasi: {country}"
to_service: Teid suunatakse tagasi teenusesse
hand_over_lead: Kui midagi ei juhtu, vajutage nuppu „Jätka“.
continue: Jätka

bad_request_title: Sisselogimist ei saa alustada
bad_request_advice: Päringus on viga. Kui see kordub, võtke ühendust teenusega, kust tulite.
no_login_title: See sisselogimine on lõppenud
no_login_advice: See on lõpule viidud või aegunud. Minge tagasi teenusesse ja alustage uuesti. Kasutage kogu aeg sama brauserit ja lubage küpsised.
failed_title: Sisselogimine ei õnnestunud
failed_signing_title: Midagi ei allkirjastatud
failed_advice: Minge tagasi teenusesse ja proovige uuesti.
another_person_advice: Teenus ootas teist isikut. Proovige uuesti eID-ga, mida seal kasutasite.
not_identified_advice: Teie riik ei saanud teie isikusamasust kinnitada. Proovige uuesti. Kui see taas ebaõnnestub, võtke ühendust oma eID väljaandjaga.
not_shared_advice: Teenusele vajalikke andmeid ei jagatud. Alustage uuesti ja nõustuge nende jagamisega, kui teie riik seda küsib.
level_advice: Teenus nõuab kõrgemat usaldusväärsuse taset, kui teie eID või riik pakub. Proovige teist eID-d või küsige teenuse osutajalt muud sisselogimisviisi.
country_advice: Seda riiki ei saa praegu selleks sisselogimiseks kasutada. Proovige hiljem uuesti või küsige teenuse osutajalt muud sisselogimisviisi.
no_match_advice: Teie isik tuvastati, kuid teenus ei suutnud kindlaks teha, milline selle kasutajatest te olete. Võtke ühendust teenuse osutajaga.
number_advice: Teenus nõuab Rootsi isikunumbrit, kuid seda ei jagatud. Küsige teenuse osutajalt muud sisselogimisviisi.
unavailable_title: Sisselogimine ei ole praegu võimalik
unavailable_advice: Oodake veidi ja proovige uuesti.
not_found_title: Sellist lehte ei ole
not_found_advice: Sisselogimiseks alustage teenusest, mida soovite kasutada.
contact_service: "Oma asjas abi saamiseks võtke ühendust teenuse osutajaga ({service})."
contact_operator: "Kui viga püsib, kirjutage aadressil {address} ja lisage viitekood."
details: Tehnilised andmed
reference: Viitekood
