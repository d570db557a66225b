# Model-translated from en.yaml. No native speaker has reviewed it.
site_name: Ulkomainen tunnistusväline
language: Kieli
accessibility: Saavutettavuusseloste
privacy: Näin henkilötietojasi käytetään
operated_by: "Tämän kirjautumispalvelun ylläpitäjä: {operator}."
logging_in_to: Olet kirjautumassa palveluun
signing_for: Allekirjoitusta pyytää
message_from_service: Viesti palvelusta
cancel: Keskeytä
return_to_service: Palaa palveluun

choose_title: Valitse maasi
choose_lead: Valitse maa, joka on myöntänyt sähköisen tunnistusvälineesi.
choose_lead_signing: Tunnistaudu ensin, jotta voit allekirjoittaa. Valitse maa, joka on myöntänyt sähköisen tunnistusvälineesi.
ping: Tämä on yhteystesti. Ketään ei kirjata sisään.
search: Hae maata
no_match: Hakuasi vastaavaa maata ei löytynyt.
last_used: Viimeksi käytetty
no_countries: Yhtään maata ei ole juuri nyt käytettävissä.
declined: Tätä maata ei voi käyttää tähän kirjautumiseen.
fell_short: "Valitsemasi maa ({country}) ei voinut tunnistaa sinua palvelun edellyttämällä varmuustasolla. Kokeile toista tunnistusvälinettä tai palaa palveluun."
gave_up: "Keskeytit tunnistautumisen valitsemassasi maassa ({country}). Valitse uudelleen tai palaa palveluun."
pending: "Henkilöllisyyttäsi tarkistetaan vielä valitsemassasi maassa ({country}). Palaa, kun tarkistus on valmis, tai kokeile toista tunnistusvälinettä."
level_too_low: Ei tarjoa palvelun edellyttämää varmuustasoa
not_served: Ei käytettävissä tässä palvelussa
out_of_order: Ei käytettävissä juuri nyt
test_country: Testimaa

register_in: "Eikö sinulla ole vielä tunnistusvälinettä? Rekisteröidy ({country})"
provider_title: Valitse tunnistuspalvelun tarjoaja
provider_lead: "Nämä valitsemasi maan ({country}) palveluntarjoajat voivat tunnistaa sinut tätä palvelua varten."
provider_log_in: Kirjaudu
provider_register: Rekisteröidy
other_country: Valitse toinen maa

method_title: Miten haluat tunnistautua?
method_lead: "Valitsemassasi maassa ({country}) on kaksi tunnistustapaa. Jos olet käyttänyt tätä palvelua aiemmin, valitse sama tapa kuin silloin."
method_eid: Kansallinen tunnistusväline
method_wallet: Eurooppalainen digitaalisen identiteetin lompakko
wallet_warning: Jos käytät lompakkoa, palvelu saattaa pitää sinua uutena käyttäjänä eikä ehkä löydä tiliä, jota käytät kansallisella tunnistusvälineelläsi.
wallet_title: Avaa identiteettilompakkosi
wallet_lead: Lompakkosovellus näyttää, mitä tietoja palvelu pyytää, ja teet päätöksen sovelluksessa. Sen jälkeen palaat tähän selaimeen.
wallet_open: Avaa lompakko
wallet_same_device: Jos mitään ei avaudu, aloita uudelleen palvelusta sillä laitteella, jossa lompakkosovelluksesi on.
wallet_retry: Selain ei saanut vastausta lompakolta. Avaa lompakkosovellus tällä laitteella painamalla painiketta uudelleen.
wallet_other_way: Valitse toinen tapa
wallet_declined: Lompakkosi ei jakanut tietoja. Yritä uudelleen tai valitse toinen tapa.
wallet_no_number: Lompakkosi ei antanut henkilötunnusta, joten palvelu ei voi erottaa sinua muista samannimisistä. Käytä sen sijaan kansallista tunnistusvälinettäsi.
wallet_incomplete: Palvelu tarvitsee nimesi latinalaisin kirjaimin ja täydellisen syntymäaikasi, mutta lompakkosi ei antanut molempia. Käytä sen sijaan kansallista tunnistusvälinettäsi.
wallet_other_country: Lompakkosi henkilöllisyystiedot ovat muusta kuin valitsemastasi maasta. Valitse maa, joka on myöntänyt ne.
wallet_revoked: Lompakkosi henkilöllisyystiedot eivät ole enää voimassa. Ota yhteyttä ne myöntäneeseen viranomaiseen tai käytä kansallista tunnistusvälinettäsi.
wallet_unchecked: Emme voineet tarkistaa, ovatko lompakkosi henkilöllisyystiedot voimassa. Yritä myöhemmin uudelleen tai käytä kansallista tunnistusvälinettäsi.

identified_as: Tunnistettu henkilö
consent_title: Jaetaanko ruotsalainen henkilötunnuksesi tai koordinointinumerosi?
consent_lead: Tunnistusvälineesi on liitetty ruotsalaiseen henkilötunnukseen tai koordinointinumeroon. Palvelu pyytää tätä tunnusta.
consent_optional: Jos et jaa tunnusta, jatkat ilman sitä.
consent_required: Palvelu edellyttää tunnusta. Jos et jaa sitä, et voi jatkaa.
consent_accept: Jaa tunnus
consent_decline: Älä jaa

number_title: Onko sinulla ruotsalainen henkilötunnus tai koordinointinumero?
number_lead: Palvelu pyytää sitä. Jos annat sen, tunnistusvälineessäsi olevat sinua koskevat tiedot lähetetään ruotsalaiseen rekisteriin. Jos tiedot täsmäävät, tunnus liitetään tunnistusvälineeseesi ja jaetaan palvelulle.
number_label: Ruotsalainen henkilötunnus tai koordinointinumero (VVVVKKPP-NNNN)
number_accept: Liitä ja jaa tunnus
number_decline: Jatka ilman tunnusta
not_a_number: Tunnus ei kelpaa. Tarkista numerot.
number_not_bound: Tunnusta ei voitu liittää tunnistusvälineeseesi. Voit yrittää kolme kertaa vuorokaudessa.

attribute_title: Auta palvelua löytämään tietosi
attribute_lead: Palvelu tarvitsee vielä yhden tiedon selvittääkseen, kuka sen käyttäjistä olet.
attribute_decline: Minulla ei ole sitä

sign_title: Tarkista ja allekirjoita
sign_lead: Lue tämä ennen kuin allekirjoitat.
sign_lead_no_message: Olet allekirjoittamassa sisältöä, jonka palvelu näytti sinulle.
sign_documents: "Allekirjoitettavia asiakirjoja: {count}"
sign_accept: Allekirjoita
sign_decline: Älä allekirjoita

to_country: "Sinut ohjataan eteenpäin: {country}"
to_service: Sinut ohjataan takaisin palveluun
hand_over_lead: Jos mitään ei tapahdu, paina Jatka.
continue: Jatka

bad_request_title: Kirjautumista ei voi aloittaa
bad_request_advice: Pyynnössä on virhe. Jos virhe toistuu, ota yhteyttä palveluun, josta tulit.
no_login_title: Tämä kirjautuminen on päättynyt
no_login_advice: Se on suoritettu loppuun tai aikakatkaistu. Palaa palveluun ja aloita alusta. Käytä koko ajan samaa selainta ja salli evästeet.
failed_title: Kirjautuminen ei onnistunut
failed_signing_title: Mitään ei allekirjoitettu
failed_advice: Palaa palveluun ja yritä uudelleen.
another_person_advice: Palvelu odotti toista henkilöä. Yritä uudelleen sillä tunnistusvälineellä, jota käytit palvelussa.
not_identified_advice: Maasi ei voinut vahvistaa henkilöllisyyttäsi. Yritä uudelleen. Jos tunnistus ei vieläkään onnistu, ota yhteyttä tunnistusvälineesi myöntäjään.
not_shared_advice: Palvelun tarvitsemia tietoja ei jaettu. Aloita alusta ja hyväksy tietojen jakaminen, kun maasi kysyy siihen lupaa.
level_advice: Palvelu edellyttää korkeampaa varmuustasoa kuin tunnistusvälineesi tai maasi tarjoaa. Kokeile toista tunnistusvälinettä tai kysy palvelusta muuta kirjautumistapaa.
country_advice: Maata ei voi juuri nyt käyttää tähän kirjautumiseen. Yritä myöhemmin uudelleen tai kysy palvelusta muuta kirjautumistapaa.
no_match_advice: Sinut tunnistettiin, mutta palvelu ei pystynyt selvittämään, kuka sen käyttäjistä olet. Ota yhteyttä palveluun.
number_advice: Palvelu edellyttää ruotsalaista henkilötunnusta tai koordinointinumeroa, mutta sitä ei jaettu. Kysy palvelusta muuta kirjautumistapaa.
unavailable_title: Kirjautuminen ei ole juuri nyt käytettävissä
unavailable_advice: Odota hetki ja yritä uudelleen.
not_found_title: Sivua ei ole olemassa
not_found_advice: Aloita kirjautuminen palvelusta, jota haluat käyttää.
contact_service: "Jos tarvitset apua asiassasi, ota yhteyttä palveluun ({service})."
contact_operator: "Jos virhe ei poistu, kirjoita osoitteeseen {address} ja mainitse viite."
details: Tekniset tiedot
reference: Viite
